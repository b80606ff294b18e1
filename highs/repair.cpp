// Mends a point that misses a row as the user wrote it.
//
// HiGHS searches a scaled model, whose solutions often do. Its own repair is an LP without the lazy
// rows, so the callbacks would reject the result, and the node would be lost. Nor does it allow for rounding.
#include "interim.hpp"
#include "lazy.hpp"

using namespace vpc;

namespace {

// The share of the size of a row's terms within which doubles can meet it. For a sum of money, that
// may be more than the tolerance, and it would be left to chance which solutions count.
constexpr double kRounding = 1e-14;

class Residuals {
 public:
  Residuals(const HighsLp& lp, std::vector<double>& x) : lp_(lp), a_(lp.a_matrix_), x_(x), activity_(lp.num_row_, 0), size_(lp.num_row_, 0) {
    for (HighsInt j = 0; j < lp.num_col_; j++) {
      x[j] = std::min(std::max(x[j], lp.col_lower_[j]), lp.col_upper_[j]);
      for (HighsInt k = a_.start_[j]; k < a_.start_[j + 1]; k++)
        activity_[a_.index_[k]] += HighsCDouble(a_.value_[k]) * x[j], size_[a_.index_[k]] += std::abs(a_.value_[k] * x[j]);
    }
  }

  // Moves single columns to meet the rows that are missed, where that harms no other as much.
  void refine(double tolerance) {
    for (HighsInt j = 0; j < lp_.num_col_; j++)
      for (HighsInt k = a_.start_[j]; k < a_.start_[j + 1] && lp_.col_lower_[j] < lp_.col_upper_[j]; k++) {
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

 private:
  // What a row's activity lacks, after a change.
  double shortfall(HighsInt i, double change) const {
    const double activity = static_cast<double>(activity_[i] + change);
    return std::min(std::max(activity, lp_.row_lower_[i]), lp_.row_upper_[i]) - activity;
  }

  double worst(HighsInt j, double step) const {
    double most = 0;
    for (HighsInt k = a_.start_[j]; k < a_.start_[j + 1]; k++) most = std::max(most, std::abs(shortfall(a_.index_[k], a_.value_[k] * step)));
    return most;
  }

  const HighsLp& lp_;
  const HighsSparseMatrix& a_;
  std::vector<double>& x_;
  std::vector<HighsCDouble> activity_;
  std::vector<double> size_;
};

// Returns the solution of an LP, or nothing. Presolve's verdicts are exact, and rounding can upset them.
std::vector<double> solutionOf(Highs& lp, double tolerance) {
  for (const std::string& presolve : {kHighsOnString, kHighsOffString}) {
    lp.setOptionValue("presolve", presolve);
    lp.clearSolver();
    lp.optimizeModel();
    std::vector<double> x = lp.getSolution().col_value;
    if (!lp.getSolution().value_valid || x.empty()) continue;
    Residuals residuals(lp.getLp(), x);
    residuals.refine(tolerance);
    if (residuals.within(tolerance)) return x;
  }
  return {};
}

}  // namespace

bool vpc::fixIntegers(Highs& lp, const HighsMipSolver& mip, const std::vector<double>& x) {
  HighsLp fixed = *mip.orig_model_;
  for (HighsInt j = 0; j < fixed.num_col_; j++) {
    if (fixed.integrality_[j] != HighsVarType::kInteger) continue;
    const double value = std::round(x[j]), tolerance = mip.options_mip_->mip_feasibility_tolerance;
    if (!(std::abs(value) < kHighsInf && value >= fixed.col_lower_[j] - tolerance && value <= fixed.col_upper_[j] + tolerance)) return false;
    fixed.col_lower_[j] = fixed.col_upper_[j] = value;
  }
  fixed.integrality_.clear();
  lp.setOptionValue("output_flag", false);
  return lp.passModel(std::move(fixed)) != HighsStatus::kError;
}

std::vector<double> vpc::repaired(Search& search, const HighsMipSolver& mip, const std::vector<double>& point) {
  constexpr double kLeastSeconds = 0.1;  // A solution that is found as time runs out is worth that.
  const double tolerance = mip.options_mip_->mip_feasibility_tolerance;
  mip.mipdata_->total_repair_lp++;
  Highs lp;
  if (!fixIntegers(lp, mip, point)) return {};
  lp.setOptionValue("time_limit", std::max(kLeastSeconds, mip.options_mip_->time_limit - mip.timer_.read()));
  lp.setOptionValue("primal_feasibility_tolerance", tolerance);
  lp.setOptionValue("solver", kSimplexString);
  if (!search.needs.lazy) return solutionOf(lp, tolerance);
  for (int known = search.attempt->written, round = 0; !search.stop(); round++) {
    const Rows fresh = knownRows(search.plan.go, known, lp.getNumCol());
    if (round > 0 && fresh.lower.empty()) return distrust(search, "a repaired solution misses one of them"), std::vector<double>{};
    fresh.addTo(lp);
    known += fresh.lower.size();
    writable(lp.getLp()).ensureColwise();
    const std::vector<double> x = solutionOf(lp, tolerance);
    if (x.empty() || accepted(search, 0, x)) return x;
  }
  return {};
}
