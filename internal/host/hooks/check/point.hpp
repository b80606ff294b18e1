// Holds a point to the model as the user wrote it, and mends one that misses.
//
// HiGHS judges a point in a scaled and presolved model, with its integers off by up to the tolerance. Its own repair is an
// LP without the lazy rows, so the callbacks would reject the result. Nor does it allow for rounding.
// A point is in the columns of the model before presolve, and an objective is minimised and has the offset.
#pragma once

#include "../state/trust.hpp"
#include "callbacks.hpp"
#include "interim.hpp"

namespace vpc {

// The share of the size of a row's terms within which doubles can meet it. For a sum of money, that
// may be more than the tolerance, and it would be left to chance which solutions count.
constexpr double kRounding = 1e-14;

bool isInteger(const HighsLp& model, HighsInt j) { return model.integrality_[j] == HighsVarType::kInteger; }

std::vector<double> withRoundedIntegers(const HighsLp& model, std::vector<double> x) {
  for (size_t j = 0; j < x.size(); j++)
    if (isInteger(model, j)) x[j] = std::round(x[j]) + 0.0;  // −0 becomes 0.
  return x;
}

std::vector<double> withinBounds(const HighsLp& model, std::vector<double> x) {
  for (HighsInt j = 0; j < model.num_col_; j++)
    if (!isInteger(model, j)) x[j] = std::min(std::max(x[j], model.col_lower_[j]), model.col_upper_[j]);
  return x;
}

double sizeOfObjective(const HighsLp& model, const std::vector<double>& x) {
  double size = 0;
  for (size_t j = 0; j < x.size(); j++) size += std::abs(model.col_cost_[j] * x[j]);
  return size;
}

double missOfBounds(const HighsLp& model, const std::vector<double>& x) {
  double missed = 0;
  for (HighsInt j = 0; j < model.num_col_; j++) {
    if (!std::isfinite(x[j])) return kHighsInf;
    missed = std::max({missed, model.col_lower_[j] - x[j], x[j] - model.col_upper_[j]});
  }
  return missed;
}

// The rows' activities at a point, in twice the precision of a double.
class Residuals {
 public:
  Residuals(const HighsLp& lp, std::vector<double> x) : lp_(lp), a_(lp.a_matrix_), x_(std::move(x)), activity_(lp.num_row_, 0), size_(lp.num_row_, 0) {
    for (HighsInt j = 0; j < lp.num_col_; j++) {
      if (x_[j] == 0) continue;
      for (HighsInt k = a_.start_[j]; k < a_.start_[j + 1]; k++) {
        activity_[a_.index_[k]] += HighsCDouble(a_.value_[k]) * x_[j];
        // A product of integers has no rounding error to allow for.
        if (!isInteger(lp, j) || a_.value_[k] != std::round(a_.value_[k])) size_[a_.index_[k]] += std::abs(a_.value_[k] * x_[j]);
      }
    }
  }

  const std::vector<double>& point() const { return x_; }

  // Moves single columns to meet the rows that are missed, where that harms no other as much.
  void refine(double tolerance) {
    for (HighsInt j = 0; j < lp_.num_col_; j++)
      for (HighsInt k = a_.start_[j]; k < a_.start_[j + 1] && !isInteger(lp_, j) && lp_.col_lower_[j] < lp_.col_upper_[j]; k++) {
        const double missed = shortfall(a_.index_[k], 0);
        if (std::abs(missed) <= tolerance) continue;
        const double moved = std::clamp(x_[j] + missed / a_.value_[k], lp_.col_lower_[j], lp_.col_upper_[j]);
        if (worst(j, moved - x_[j]) >= worst(j, 0)) continue;
        for (HighsInt e = a_.start_[j]; e < a_.start_[j + 1]; e++) activity_[a_.index_[e]] += HighsCDouble(a_.value_[e]) * (moved - x_[j]);
        x_[j] = moved;
      }
  }

  bool within(double tolerance) const {
    for (HighsInt i = 0; i < lp_.num_row_; i++)
      if (!(std::abs(shortfall(i, 0)) <= tolerance + kRounding * size_[i])) return false;
    return true;
  }

  double worst() const {
    double most = 0;
    for (HighsInt i = 0; i < lp_.num_row_; i++) most = std::max(most, std::abs(shortfall(i, 0)));
    return most;
  }

 private:
  // What a row's activity lacks, after a change.
  double shortfall(HighsInt i, double change) const {
    const HighsCDouble activity = activity_[i] + change;
    if (static_cast<double>(activity) <= lp_.row_lower_[i]) return std::max(0.0, static_cast<double>(lp_.row_lower_[i] - activity));
    if (static_cast<double>(activity) >= lp_.row_upper_[i]) return std::min(0.0, static_cast<double>(lp_.row_upper_[i] - activity));
    return std::isnan(static_cast<double>(activity)) ? kHighsInf : 0;
  }

  double worst(HighsInt j, double step) const {
    double most = 0;
    for (HighsInt k = a_.start_[j]; k < a_.start_[j + 1]; k++) most = std::max(most, std::abs(shortfall(a_.index_[k], a_.value_[k] * step)));
    return most;
  }

  const HighsLp& lp_;
  const HighsSparseMatrix& a_;
  std::vector<double> x_;
  std::vector<HighsCDouble> activity_;
  std::vector<double> size_;
};

// Returns the solution of an LP that has fixed the model's integers, or nothing. Presolve's verdicts are exact, and rounding can upset them.
std::vector<double> solutionOf(Highs& lp, const HighsLp& model, double tolerance) {
  for (const std::string& presolve : {kHighsOnString, kHighsOffString}) {
    lp.setOptionValue("presolve", presolve);
    lp.clearSolver();
    lp.optimizeModel();
    if (!lp.getSolution().value_valid) continue;
    HighsLp rows = lp.getLp();
    rows.integrality_ = model.integrality_;
    Residuals residuals(rows, withinBounds(rows, withRoundedIntegers(model, lp.getSolution().col_value)));
    residuals.refine(tolerance);
    if (residuals.within(tolerance)) return residuals.point();
  }
  return {};
}

// Gives an LP solver the model with its integers fixed as in a point. It returns false if they are beyond their bounds, or nothing else is left.
bool fixIntegers(Highs& lp, HighsLp model, const std::vector<double>& x, double tolerance) {
  bool continuous = false;
  for (HighsInt j = 0; j < model.num_col_; j++) {
    continuous = continuous || !isInteger(model, j);
    if (!isInteger(model, j)) continue;
    const double value = std::round(x[j]);
    if (!(std::abs(value) < kHighsInf && value >= model.col_lower_[j] - tolerance && value <= model.col_upper_[j] + tolerance)) return false;
    model.col_lower_[j] = model.col_upper_[j] = value;
  }
  model.integrality_.clear();
  lp.setOptionValue("output_flag", false);
  return continuous && lp.passModel(std::move(model)) != HighsStatus::kError;
}

double objectiveOf(const HighsLp& model, const std::vector<double>& x) {
  if (x.empty()) return kHighsInf;
  HighsCDouble sum = model.offset_;
  for (HighsInt j = 0; j < model.num_col_; j++) sum += HighsCDouble(model.col_cost_[j]) * x[j];
  return static_cast<double>(sum) * static_cast<int>(model.sense_);
}

// The difference up to which an objective is the same as a point's.
double noiseAt(const Search& search, const std::vector<double>& x) {
  const double kLpRounding = 1e-9;  // The share of the objective's terms that an LP's arithmetic may lose.
  const double offset = 4 * std::numeric_limits<double>::epsilon() * std::abs(search.model().offset_);
  // HiGHS itself looks for no solution that is better by less than its tolerance.
  return 2 * std::max(search.tolerance(), kDefaultMipTolerance) + kLpRounding * sizeOfObjective(search.model(), x) + offset;
}

// The difference that may come of each term's being off by the tolerance, as it may be in any search of HiGHS's.
double usualError(const Search& search, const std::vector<double>& x) {
  return noiseAt(search, x) + search.tolerance() * sizeOfObjective(search.model(), x);
}

// Returns the most by which a point misses a row or a bound.
double worstMiss(const HighsLp& model, const std::vector<double>& x) { return std::max(missOfBounds(model, x), Residuals(model, x).worst()); }

// Returns what a less careful sum may add to that.
double roundingOfRows(const HighsLp& model, const std::vector<double>& x) {
  double largest = 0;
  for (HighsInt j = 0; j < model.num_col_; j++)
    for (HighsInt k = model.a_matrix_.start_[j]; k < model.a_matrix_.start_[j + 1]; k++) largest = std::max(largest, std::abs(model.a_matrix_.value_[k] * x[j]));
  return kRounding * largest;
}

// Whether a point meets each row and bound within the tolerance, or as closely as doubles can.
bool meets(const HighsLp& model, const std::vector<double>& x, double tolerance) {
  return missOfBounds(model, x) <= tolerance && Residuals(model, x).within(tolerance);
}

// The same, and it owes nothing to the tolerance on its bounds. A slack of -1e-7 under a penalty of 1e9 would beat the optimum by 100.
bool isSound(const Search& search, const std::vector<double>& x) {
  const HighsLp& model = search.model();
  if (!meets(model, x, search.tolerance())) return false;
  const std::vector<double> within = withinBounds(model, x);
  if (within == x) return true;
  return objectiveOf(model, within) - objectiveOf(model, x) <= noiseAt(search, x) / 2 && meets(model, within, search.tolerance());
}

// Returns the best solution with a point's integers that the lazy callbacks accept, or nothing.
std::vector<double> repaired(Search& search, const std::vector<double>& point) {
  constexpr double kLeastSeconds = 0.1;  // A solution that is found as time runs out is worth that.
  const HighsMipSolver& mip = *search.top;
  const double tolerance = search.tolerance();
  Highs lp;
  if (!fixIntegers(lp, search.model(), point, tolerance)) return {};
  if (mip.mipdata_) mip.mipdata_->total_repair_lp++;
  lp.setOptionValue("time_limit", std::max(kLeastSeconds, mip.options_mip_->time_limit - mip.timer_.read()));
  lp.setOptionValue("primal_feasibility_tolerance", tolerance);
  lp.setOptionValue("solver", kSimplexString);
  if (!search.needs.lazy) return solutionOf(lp, search.model(), tolerance);
  for (int known = search.attempt->history.written, round = 0; !search.stop(); round++) {
    const Rows fresh = knownRows(search.go, known, lp.getNumCol());
    if (round > 0 && fresh.lower.empty()) {
      distrust(search, Doubt::kRefuted, "a repaired solution misses a lazy constraint");
      return {};
    }
    fresh.addTo(lp);
    known += fresh.lower.size();
    writable(lp.getLp()).ensureColwise();
    const std::vector<double> x = solutionOf(lp, search.model(), tolerance);
    if (x.empty() || accepted(search, 0, x)) return x;
  }
  return {};
}

// Returns a point with its integers rounded, and repaired if it needs that to pass the check, or nothing.
std::vector<double> checked(Search& search, const std::vector<double>& point) {
  const std::vector<double> x = withRoundedIntegers(search.model(), point);
  const bool sound = isSound(search, x);
  if (sound && accepted(search, 0, x)) return x;
  const std::vector<double> mended = repaired(search, x);
  if (!mended.empty() || sound || !meets(search.model(), x, search.tolerance()) || !accepted(search, 0, x)) return mended;
  distrust(search, Doubt::kSlight, "a solution needs the tolerance on its bounds");
  return x;
}

}  // namespace vpc
