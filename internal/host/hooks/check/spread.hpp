// Tells badly scaled rows and models from tame ones.
#pragma once

#include "../state/run.hpp"

namespace vpc {

// HiGHS's LP refuses an entry of this size.
constexpr double kHugeEntry = 1e15;
// A row whose entries lie this far apart, or from 1, needs the LP's columns scaled anew.
constexpr double kRescalingSpread = 1e3;

// The sizes from which numbers are awkward, at HiGHS's usual tolerance.
struct Limits {
  double spread;  // Of a row's entries. Times the tolerance, it is what an error in one term is worth of another.
  double value;   // A bound that keeps a column from 0.
  double bound;   // Any bound, or side of a row.
  double cost;
  double faintCost;  // Of a continuous column of a wide range. The LP takes one within its tolerance for 0.
  double faintEntry = 0;  // Of an integer column. Presolve may take it for 0 in one step, and not in the next.
};
// From these on, HiGHS is now and then wrong with nothing to show for it. Below them its faults show in the check.
constexpr Limits kSlight{1e7, 1e9, 1e9, 1e10, 1e-6, 1e-6};
// It often is if presolve leaves these.
constexpr Limits kSerious{1e8, 1e12, 1e12, 1e12, 0};
// Beside a big M of this size, HiGHS's cuts can move the objective by a millionth. That shows below kFineGap.
constexpr Limits kLeaky{1e5, kHighsInf, kHighsInf, kHighsInf, 0};
constexpr double kFineGap = 1e-5;
// Lazy constraints enter late, and get less of its care. Sums of their values then lose about the tolerance to rounding.
constexpr Limits kLateRows{1e6, 1e6, kHighsInf, 1e9, 1e-5};
// An entry of an integer column in such a row that is a slight doubt.
constexpr double kLateBigM = 1e5;

// The sizes of a row's entries, and 1. A small one on an integer column is a small term, and cannot leak.
struct Spread {
  double least = 1, most = 1;

  void include(double entry, bool continuous) {
    most = std::max(most, std::abs(entry));
    if (continuous) least = std::min(least, std::abs(entry));
  }
  double ratio() const { return most / least; }
};

inline double widestSpread(const vpc_rows& rows, const HighsMipSolver& mip) {
  double widest = 1;
  for (const vpc_rows::Row& row : rows.list) {
    Spread spread;
    for (size_t k = 0; k < row.index.size(); k++) spread.include(row.value[k], mip.isColContinuous(row.index[k]));
    widest = std::max(widest, spread.ratio());
  }
  return widest;
}

inline bool isAwkward(const std::vector<double>& solution, double tolerance) {
  const double large = kLateRows.value * tolerance / kDefaultMipTolerance;
  return std::any_of(solution.begin(), solution.end(), [&](double x) { return std::abs(x) >= large; });
}

// Whether an equation of integer columns has only large entries, without a common divisor to shrink them. HiGHS's presolve
// multiplies such entries by each other. That loses digits, and so solutions, and can overflow and end the process.
inline bool hasLargeEquation(const HighsLp& model) {
  const double kLarge = 1e5, kExact = 1e15;
  struct Row {
    double least = kHighsInf;
    int64_t divisor = 0;
  };
  std::vector<Row> rows(model.num_row_);
  const HighsSparseMatrix& a = model.a_matrix_;
  for (HighsInt j = 0; j < model.num_col_; j++)
    for (HighsInt k = a.start_[j]; k < a.start_[j + 1]; k++) {
      Row& row = rows[a.index_[k]];
      const double entry = std::abs(a.value_[k]);
      row.least = model.integrality_[j] == HighsVarType::kContinuous ? 0 : std::min(row.least, entry);
      if (row.least >= kLarge) row.divisor = entry == std::round(entry) && entry < kExact ? std::gcd(row.divisor, int64_t(entry)) : 1;
    }
  for (HighsInt i = 0; i < model.num_row_; i++)
    if (model.row_lower_[i] == model.row_upper_[i] && rows[i].divisor > 0 && rows[i].least >= kLarge * rows[i].divisor) return true;
  return false;
}

// Returns what is awkward about a model's numbers, or null.
inline const char* awkwardness(const HighsLp& model, const Limits& limits, double tolerance) {
  // A raised tolerance lets more leak, and a lowered one is sooner lost in rounding.
  const double looseness = tolerance / kDefaultMipTolerance;
  const double wide = limits.spread / std::max(1.0, looseness), large = limits.value * std::min(1.0, looseness);
  std::vector<Spread> rows(model.num_row_);
  const HighsSparseMatrix& a = model.a_matrix_;
  for (HighsInt j = 0; j < model.num_col_; j++) {
    const bool continuous = model.integrality_[j] == HighsVarType::kContinuous;
    const double cost = std::abs(model.col_cost_[j]), lower = model.col_lower_[j], upper = model.col_upper_[j];
    if (cost >= limits.cost) return "the model has very large costs";
    if (continuous && cost > 0 && cost <= limits.faintCost && cost * (upper - lower) > tolerance) return "the model has very small costs";
    if (std::max(lower, -upper) >= large) return "the model has very large values";
    if ((upper >= limits.bound && upper < kHighsInf) || (-lower >= limits.bound && -lower < kHighsInf)) return "the model has very large bounds";
    for (HighsInt k = a.start_[j]; k < a.start_[j + 1]; k++) {
      if (!continuous && a.value_[k] != 0 && std::abs(a.value_[k]) <= limits.faintEntry) return "the model has very small coefficients";
      rows[a.index_[k]].include(a.value_[k], continuous);
    }
  }
  for (HighsInt i = 0; i < model.num_row_; i++) {
    const double lower = model.row_lower_[i], upper = model.row_upper_[i];
    if (rows[i].ratio() >= wide) return "a row has coefficients of very different sizes, such as a big M";
    if (std::max(lower > -kHighsInf ? std::abs(lower) : 0, upper < kHighsInf ? std::abs(upper) : 0) >= limits.bound) return "a row has a very large side";
  }
  return nullptr;
}

}  // namespace vpc
