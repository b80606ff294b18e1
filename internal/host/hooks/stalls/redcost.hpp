// At the root, HiGHS steps through each integer column's range, to note the cutoff from which its reduced
// cost will tighten a bound. It means to take at most 1,024 steps, but casts the bounds to integers unchecked.
#pragma once

#include "../state/trust.hpp"

namespace vpc {

const char kLostBounds[] =
    "HiGHS's bounds have become NaN, as they do when its scaling takes a cost to 1e20 or more: scale the objective down";

// Whether a bound has become NaN. A dual proof does that if the LP takes one of its costs for infinite.
bool lost(const HighsDomain& domain, HighsInt j) { return std::isnan(domain.col_lower_[j]) || std::isnan(domain.col_upper_[j]); }

// Whether the steps from one bound towards the other could leave the range of HighsInt.
bool overflows(const HighsDomain& domain, HighsInt j) {
  // The most steps, which is also how far they go if there is no other bound, and the fewest in a wide range.
  const double kMostSteps = 1024, kFewestSteps = 32;
  if (!kNarrowRedcostSteps) return false;
  const double lower = std::isinf(domain.col_lower_[j]) ? domain.col_upper_[j] : domain.col_lower_[j];
  const double upper = std::isinf(domain.col_upper_[j]) ? lower : domain.col_upper_[j];
  if (std::isinf(lower)) return false;  // A free column has no reduced cost.
  // The last step goes past the far bound.
  return std::max({-lower, upper, upper - lower}) + (upper - lower) / kFewestSteps + 2 * kMostSteps >= kHighsIInf;
}

// A search among NaN proves nothing. A sub-MIP is only a heuristic, so its parent goes on.
void giveUp(Search& search, HighsMipSolver& mip) {
  mip.modelstatus_ = HighsModelStatus::kSolveError;
  if (mip.submip) return;
  if (search.needs.checks) return distrust(search, Doubt::kRefuted, "its bounds have become NaN");
  std::lock_guard turn(search.turn);
  reportTrouble(search.go, VPC_TROUBLE, kLostBounds);
}

}  // namespace vpc

void HighsRedcostFixing::addRootRedcost(const HighsMipSolver& mip, const std::vector<double>& costs, double objective) {
  static const auto add = original<void(HighsRedcostFixing*, const HighsMipSolver&, const std::vector<double>&, double)>(kRedcost);
  Search* search = searchOf(mip);
  if (!search) return add(this, mip, costs, objective);
  // HiGHS may call this many times, for seconds each, before it next looks at its limits.
  if (search->stopped || search->stop()) return;
  HighsMipSolverData& data = *mip.mipdata_;
  const HighsDomain& domain = data.getDomain();
  const auto unfit = [&](HighsInt j) { return lost(domain, j) || overflows(domain, j); };
  if (std::none_of(data.integral_cols.begin(), data.integral_cols.end(), unfit)) return add(this, mip, costs, objective);
  std::vector<HighsInt> fit;
  for (HighsInt j : data.integral_cols) {
    if (lost(domain, j) && std::abs(costs[j]) > data.feastol) return giveUp(*search, data.mipsolver);
    if (!unfit(j)) fit.push_back(j);
  }
  const Scoped<std::vector<HighsInt>> others(data.integral_cols, fit);
  add(this, mip, costs, objective);
}
