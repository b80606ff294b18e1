// Changes to a user's model that last only while it is solved.
#pragma once

#include "../../binding/library.hpp"
#include "../state/run.hpp"

namespace vpc {

// What a solve leaves in a Highs object, and any change of the model erases.
struct Outcome {
  HighsModelStatus status;
  HighsInfo info;
  HighsSolution solution;

  explicit Outcome(const Highs& highs) : status(highs.getModelStatus()), info(highs.getInfo()), solution(highs.getSolution()) {}
  void restore(Highs& highs) const {
    writable(highs.getModelStatus()) = status;
    writable(highs.getInfo()) = info;
    writable(highs.getSolution()) = solution;
  }
};

// Go's rows as HiGHS takes them.
struct Rows {
  std::vector<double> lower, upper;
  HighsSparseMatrix matrix;

  Rows(const vpc_rows& rows, HighsInt columns) {
    if (rows.incomplete) throw std::bad_alloc();
    matrix.format_ = MatrixFormat::kRowwise, matrix.num_col_ = columns, matrix.num_row_ = rows.list.size();
    for (const vpc_rows::Row& row : rows.list) {
      lower.push_back(row.rhs), upper.push_back(kHighsInf);
      matrix.index_.insert(matrix.index_.end(), row.index.begin(), row.index.end());
      matrix.value_.insert(matrix.value_.end(), row.value.begin(), row.value.end());
      matrix.start_.push_back(matrix.index_.size());
    }
  }

  void addTo(Highs& highs) const {
    const HighsSparseMatrix& a = matrix;
    if (a.num_row_ == 0) return;
    if (highs.addRows(a.num_row_, lower.data(), upper.data(), a.index_.size(), a.start_.data(), a.index_.data(), a.value_.data()) == HighsStatus::kError)
      throw std::range_error("HiGHS refuses the numbers of a lazy constraint, or of the row for objective_bound");
    rescale(highs);
  }
};

// The rows that the lazy callbacks have given, from a number on.
inline Rows knownRows(uintptr_t go, int from, HighsInt columns) {
  vpc_rows rows;
  vpcKnownRows(go, from, &rows);
  return {rows, columns};
}

// The cuts that the cut callbacks have given since the last call, but for those that cut a solution off.
inline Rows takeCuts(uintptr_t go, HighsInt columns, const std::vector<double>& solution) {
  vpc_rows rows;
  vpcTakeCuts(go, &rows);
  const auto cutsOff = [&](const vpc_rows::Row& row) {
    HighsCDouble activity = 0;
    for (size_t k = 0; k < row.index.size(); k++) activity += HighsCDouble(row.value[k]) * solution[row.index[k]];
    return activity < row.rhs - kHighsTiny * std::abs(row.rhs) - kDefaultKktTolerance;
  };
  if (!solution.empty()) rows.list.erase(std::remove_if(rows.list.begin(), rows.list.end(), cutsOff), rows.list.end());
  return {rows, columns};
}

// The rows that enter the model during its life leave with this, and the result stays.
class WrittenRows {
 public:
  explicit WrittenRows(Highs& highs) : highs_(highs), rows_(highs.getNumRow()) {}
  ~WrittenRows() {
    if (highs_.getNumRow() == rows_) return;
    Outcome outcome(highs_);
    const std::vector<HighsObjectiveSolution> saved = highs_.getSavedMipSolutions();
    if (outcome.solution.row_value.size() > size_t(rows_)) outcome.solution.row_value.resize(rows_);
    if (outcome.solution.row_dual.size() > size_t(rows_)) outcome.solution.row_dual.resize(rows_);
    outcome.info.basis_validity = kBasisValidityInvalid;
    highs_.deleteRows(rows_, highs_.getNumRow() - 1);
    highs_.clearSolver();
    rescale(highs_);
    outcome.restore(highs_);
    writable(highs_.getSavedMipSolutions()) = saved;
  }

 private:
  Highs& highs_;
  HighsInt rows_;
};

// Bounds that keep each column's cost from falling without end. No other side is closed, so they
// leave as much of the model as can be.
class Box {
 public:
  Box(Highs& highs, double reach) : highs_(highs), reach_(reach) {
    const HighsLp& lp = highs.getLp();
    std::vector<double> lower, upper;
    for (HighsInt j = 0; j < lp.num_col_; j++) {
      const double cost = lp.col_cost_[j] * static_cast<int>(lp.sense_), l = lp.col_lower_[j], u = lp.col_upper_[j];
      if (cost > 0 ? l > -kHighsInf : cost == 0 || u < kHighsInf) continue;
      columns_.push_back(j), lower_.push_back(l), upper_.push_back(u);
      lower.push_back(cost > 0 ? std::min(u, 0.0) - reach : l), upper.push_back(cost > 0 ? u : std::max(l, 0.0) + reach);
    }
    highs.changeColsBounds(columns_.size(), columns_.data(), lower.data(), upper.data());
  }
  ~Box() {
    const Outcome outcome(highs_);
    highs_.changeColsBounds(columns_.size(), columns_.data(), lower_.data(), upper_.data());
    outcome.restore(highs_);
  }

  // Whether a column has gone most of the way to its new bound.
  bool isPressedBy(const std::vector<double>& x) const {
    const HighsLp& lp = highs_.getLp();
    for (size_t k = 0; k < columns_.size(); k++) {
      const HighsInt j = columns_[k];
      if (std::abs(x[j] - (lp.col_lower_[j] != lower_[k] ? lp.col_lower_[j] : lp.col_upper_[j])) < reach_ / 2) return true;
    }
    return false;
  }

 private:
  Highs& highs_;
  double reach_;
  std::vector<HighsInt> columns_;
  std::vector<double> lower_, upper_;
};

}  // namespace vpc
