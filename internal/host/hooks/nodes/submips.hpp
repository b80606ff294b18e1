// Lets a user's separator take over the sub-MIPs of HiGHS's heuristics.
#pragma once

#include "node.hpp"

namespace vpc {

// The sub-MIP that this thread has begun, until its first round of cuts.
thread_local const HighsMipSolver* unoffered = nullptr;

// Offers Go a sub-MIP, and ends it if Go is done with it. Those of parallel workers are
// left alone, as they would have to wait for each other.
bool takenOver(HighsMipWorker& worker, HighsLpRelaxation& lp, HighsDomain& domain) {
  const HighsMipSolver& mip = *std::exchange(unoffered, nullptr);
  HighsMipSolverData& data = *mip.mipdata_;
  Search* search = searchOf(mip);
  if (!search || !search->plan.sub_mips || &domain != &data.getDomain() || search->top->mipdata_->parallelLockActive()) return false;
  Site site{worker, lp, domain, *search};
  vpc_sub_mip offered{};
  if (!isShown(site, &offered.node)) return false;
  inGo(site, [](uintptr_t go, vpc_sub_mip* sub) { return vpcSolveSubMip(go, sub), 0; }, &offered);
  data.total_lp_iterations += offered.iterations;
  if (!offered.done && !offered.exhausted) return false;
  // HiGHS sizes its next sub-MIPs by these. It tries again at once after one that a single node refutes.
  if (!offered.exhausted) data.mipsolver.modelstatus_ = HighsModelStatus::kSolutionLimit;
  data.num_nodes += 2;
  // The root ends as it does when propagation empties it.
  const auto [j, value] = lp.getFractionalIntegers().front();
  if (!domain.infeasible()) domain.changeBound(HighsBoundType::kUpper, j, std::floor(value), HighsDomain::Reason::unspecified());
  if (!domain.infeasible()) domain.changeBound(HighsBoundType::kLower, j, std::floor(value) + 1, HighsDomain::Reason::unspecified());
  return true;
}

}  // namespace vpc
