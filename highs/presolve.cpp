// Tells Go how each presolve has changed the columns, and keeps it sound under lazy constraints.
#include "private.hpp"

#include "clock.hpp"
#include "lazy.hpp"
#include "spread.hpp"

using vpc::Scoped;
using vpc::Search;

namespace {

using Stack = presolve::HighsPostsolveStack;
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

void describe(Search& search, const HighsMipSolverData& data) {
  const HighsMipSolver& mip = data.mipsolver;
  const Steps steps = stepsOf(data.postSolveStack);
  const std::vector<int>& kept = data.postSolveStack.origColIndex;
  if (!coverAll(steps, kept, mip.orig_model_->num_col_))
    throw std::logic_error("presolve has made a reduction through which callbacks cannot be served");
  vpc_reductions reductions{vpc::spaceOf(data), reinterpret_cast<uintptr_t>(mip.clqtableinit), mip.orig_model_->num_col_, mip.numCol(),
                            static_cast<int>(steps.column.size()), kept.data(), steps.column.data(), steps.start.data(),
                            steps.index.data(), mip.model_->col_lower_.data(), mip.model_->col_upper_.data(),
                            steps.constant.data(), steps.value.data()};
  std::lock_guard turn(search.turn);
  vpcPresolved(search.plan.go, &reductions);
}

// A probe of a binary fixes the others of each row that allows only one. Where those are hundreds, as in set
// partitioning, probing takes far longer than a rival does to fix the same columns by their reduced costs.
// Rows of other kinds are what it draws conclusions from, so a model with many of those keeps it.
bool probingIsDear(const HighsLp& model) {
  const double kMostFixings = 250, kLeastExclusiveShare = 0.9;
  const HighsSparseMatrix& matrix = model.a_matrix_;
  if (!matrix.isColwise() || model.integrality_.empty()) return false;
  std::vector<double> exclusive(model.num_row_);
  double binaries = 0, fixings = 0;
  for (HighsInt j = 0; j < model.num_col_; j++) {
    if (model.integrality_[j] == HighsVarType::kContinuous || model.col_lower_[j] != 0 || model.col_upper_[j] == 0) continue;
    binaries++;
    for (HighsInt k = matrix.start_[j]; k < matrix.start_[j + 1]; k++)
      if (const HighsInt i = matrix.index_[k]; matrix.value_[k] == (matrix.value_[k] > 0 ? model.row_upper_[i] : model.row_lower_[i]))
        fixings += 2 * exclusive[i]++;
  }
  const double exclusiveRows = std::count_if(exclusive.begin(), exclusive.end(), [](double members) { return members > 2; });
  return fixings > kMostFixings * binaries && exclusiveRows >= kLeastExclusiveShare * model.num_row_;
}

// Scaling can make an entry that HiGHS's LP refuses. The search would go on with an empty LP, and crash.
void refuseHugeNumbers(const Search& search, HighsMipSolver& mip) {
  using vpc::kHugeEntry;
  const std::vector<double>& entries = mip.model_->a_matrix_.value_;
  if (mip.modelstatus_ != HighsModelStatus::kNotset || std::none_of(entries.begin(), entries.end(), [](double a) { return std::abs(a) >= kHugeEntry; }))
    return;
  // The check goes on by another way.
  highsLogUser(mip.options_mip_->log_options, search.needs.checks ? HighsLogType::kWarning : HighsLogType::kError,
               "A row's coefficients lie more than %g apart, which HiGHS cannot hold: choose other units for its columns\n", kHugeEntry);
  mip.modelstatus_ = HighsModelStatus::kSolveError;
}

// After presolve, HiGHS takes two points without a word: the only one, if no column is left, and
// the start's image, if that is better than the start.
void checkSilentPoints(Search& search, HighsMipSolverData& data) {
  HighsMipSolver& mip = data.mipsolver;
  if (mip.modelstatus_ == HighsModelStatus::kOptimal) {
    if (mip.submip ? vpc::accepted(search, vpc::spaceOf(data), {}) : vpc::acceptedAsIs(search, data, {}, kHighsInf)) return;
    if (!mip.submip) vpc::distrust(search, vpc::Doubt::kRefuted, "the lazy constraints reject the one point that presolve has left");
    mip.modelstatus_ = HighsModelStatus::kInfeasible;
    data.presolve_status = HighsPresolveStatus::kInfeasible;
  } else if (!mip.submip && data.numRestarts == 0 && mip.solution_objective_ != kHighsInf) {
    const double start = mip.solution_objective_ * static_cast<int>(mip.orig_model_->sense_);
    if (vpc::acceptedAsIs(search, data, data.postSolveStack.getReducedPrimalSolution(mip.solution_), start)) return;
    vpc::abandon(search, "the lazy constraints reject what presolve has made of the start");
    mip.solution_.clear();
    mip.solution_objective_ = kHighsInf;
  }
}

}  // namespace

void HighsMipSolverData::runMipPresolve(const HighsInt limit) {
  static const auto run = vpc::original<void(HighsMipSolverData*, HighsInt)>(kPresolve);
  Search* search = vpc::searchOf(mipsolver);
  if (!search) return run(this, limit);
  const bool stock = search->plan.stock, lazy = search->needs.lazy && !(mipsolver.submip && stock);
  if (!mipsolver.submip) search->settingUp = true;
  if (search->rootShown && !mipsolver.submip) search->earlierModels[numRestarts - 1] = postSolveStack;
  HighsInt& rulesOff = vpc::writable(*mipsolver.options_mip_).presolve_rule_off;
  const bool spared = search->plan.rivalled && probingIsDear(*mipsolver.model_);
  const Scoped<HighsInt> probing(rulesOff, rulesOff | spared << kPresolveRuleProbing);
  const double nonzeros = mipsolver.model_->a_matrix_.value_.size();
  const HighsLp& before = *mipsolver.model_;
  {
    // Presolve drops a feasible point if another is as good, which a lazy constraint may forbid. A sub-MIP turns it on for itself.
    std::string& presolve = vpc::writable(*mipsolver.options_mip_).presolve;
    const vpc::Overridden<std::string> off(presolve, lazy && !stock ? kHighsOffString : presolve);
    run(this, limit);
  }
  vpc::chargePresolve(*search, *mipsolver.model_, nonzeros);
  if (search->needs.checks && !mipsolver.submip) vpc::judgeNumbers(*search, before, mipsolver);
  refuseHugeNumbers(*search, mipsolver);
  if (mipsolver.modelstatus_ != HighsModelStatus::kOptimal && mipsolver.modelstatus_ != HighsModelStatus::kNotset) return;
  if (!stock && (mipsolver.submip ? lazy : search->needs.maps)) describe(*search, *this);
  if (lazy) checkSilentPoints(*search, *this);
}
