// Tells Go how a presolve has changed the columns, so that callbacks can work in the user's.
#pragma once

#include "../state/search.hpp"

namespace vpc {

using Type = Stack::ReductionType;

struct Steps {
  std::vector<int> column, start{0}, index;
  std::vector<double> constant, value;

  void entry(int j, double coefficient) { index.push_back(j), value.push_back(coefficient); }
  void end(int j, double rest) { column.push_back(j), constant.push_back(rest), start.push_back(index.size()); }
};

// Reads the reductions that set a column's value, as HiGHS's postsolve would.
Steps stepsOf(const Stack& stack) {
  Steps steps;
  HighsDataStack data = stack.reductionValues;
  std::vector<Stack::Nonzero> inColumn, inRow;
  for (const auto& [type, position] : stack.reductions) {
    data.setPosition(position);
    if (type == Type::kLinearTransform) {
      Stack::LinearTransform r;
      data.pop(r);
      steps.entry(r.col, r.scale);
      steps.end(r.col, r.constant);
    } else if (type == Type::kFixedCol) {
      Stack::FixedCol r;
      data.pop(inColumn), data.pop(r);
      steps.end(r.col, r.fixValue);
    } else if (type == Type::kDoubletonEquation) {
      Stack::DoubletonEquation r;
      data.pop(inColumn), data.pop(r);
      if (r.coef != 0) steps.entry(r.col, -r.coef / r.coefSubst);
      steps.end(r.colSubst, r.rhs / r.coefSubst);
    } else if (type == Type::kFreeColSubstitution) {
      Stack::FreeColSubstitution r;
      data.pop(inColumn), data.pop(inRow), data.pop(r);
      const double pivot = std::find_if(inRow.begin(), inRow.end(), [&](const auto& e) { return e.index == r.col; })->value;
      for (const Stack::Nonzero& e : inRow)
        if (e.index != r.col) steps.entry(e.index, -e.value / pivot);
      steps.end(r.col, r.rhs / pivot);
    }
  }
  return steps;
}

// Each column must be kept or eliminated by a step. A merger of two leaves one that is neither.
bool coverAll(const Steps& steps, const std::vector<int>& kept, int outer) {
  std::vector<bool> covered(outer);
  for (int j : kept) {
    if (j >= outer) return false;
    covered[j] = true;
  }
  for (size_t k = 0; k < steps.column.size(); k++) {
    const int j = steps.column[k];
    if (j >= outer) return false;
    if (steps.start[k] == steps.start[k + 1] || steps.index[steps.start[k]] != j) covered[j] = true;
  }
  return std::count(covered.begin(), covered.end(), false) == 0;
}

void describeReductions(Search& search, const HighsMipSolverData& data) {
  const HighsMipSolver& mip = data.mipsolver;
  const Steps steps = stepsOf(data.postSolveStack);
  const std::vector<int>& kept = data.postSolveStack.origColIndex;
  if (!coverAll(steps, kept, mip.orig_model_->num_col_))
    throw std::logic_error("presolve has made a reduction through which callbacks cannot be served");
  vpc_reductions reductions{spaceOf(data), reinterpret_cast<uintptr_t>(mip.clqtableinit), mip.orig_model_->num_col_, mip.numCol(),
                            static_cast<int>(steps.column.size()), kept.data(), steps.column.data(), steps.start.data(),
                            steps.index.data(), mip.model_->col_lower_.data(), mip.model_->col_upper_.data(),
                            steps.constant.data(), steps.value.data()};
  std::lock_guard turn(search.turn);
  vpcPresolved(search.go, &reductions);
}

}  // namespace vpc
