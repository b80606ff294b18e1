// A cut's right side gives way by its rounding error. That leaves a sliver in which an
// integer column is off by far less than HiGHS's tolerance, and yet, times a large
// coefficient, lets a continuous one be off by more. A semi-continuous column that is so
// not quite 0 makes HiGHS end in an error.
#include "site.hpp"

double vpc::worstMiss(const HighsLp& model, const std::vector<double>& x) {
  std::vector<double> activity;
  model.a_matrix_.productQuad(activity, x);
  double missed = 0;
  for (HighsInt i = 0; i < model.num_row_; i++) missed = std::max({missed, model.row_lower_[i] - activity[i], activity[i] - model.row_upper_[i]});
  return missed;
}

void vpc::polish(Search& search, HighsMipSolver& mip) {
  const HighsLp& model = *mip.orig_model_;
  const double tolerance = mip.options_mip_->mip_feasibility_tolerance;
  if (mip.solution_objective_ == kHighsInf) return;
  std::vector<double> x = mip.solution_;
  for (HighsInt j = 0; j < model.num_col_; j++)
    if (model.integrality_[j] == HighsVarType::kInteger) x[j] = std::round(x[j]);
  if (worstMiss(model, x) <= tolerance) return;

  Highs lp;
  if (!fixIntegers(lp, mip, x)) return;
  lp.setOptionValue("time_limit", mip.options_mip_->time_limit);
  if (lp.optimizeModel() != HighsStatus::kOk || lp.getModelStatus() != HighsModelStatus::kOptimal) return;
  // A solution that needs its sliver for more than that is left for HiGHS to judge.
  const double objective = lp.getInfo().objective_function_value;
  if (std::abs(objective - mip.solution_objective_) > tolerance * (1 + std::abs(objective))) return;
  // The LP's own rounding may miss a row of large terms, where the solution did not.
  if (worstMiss(model, lp.getSolution().col_value) > std::max(tolerance, worstMiss(model, mip.solution_))) return;
  if (!accepted(search, 0, lp.getSolution().col_value)) return;
  mip.solution_ = lp.getSolution().col_value;
  mip.solution_objective_ = objective;
  mip.integrality_violation_ = 0;
  mip.dual_bound_ = model.sense_ == ObjSense::kMinimize ? std::min(mip.dual_bound_, objective) : std::max(mip.dual_bound_, objective);
}
