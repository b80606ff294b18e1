// All that differs between the versions of HiGHS that can be hooked.
// docs/architecture.md says how to add one.
#pragma once

#include "headers.hpp"

#define VPC_HIGHS (HIGHS_VERSION_MAJOR * 10000 + HIGHS_VERSION_MINOR * 100 + HIGHS_VERSION_PATCH)
#if VPC_HIGHS != 11501 && VPC_HIGHS != 11601
#error "highs-vpc needs the headers of HiGHS 1.16.1 or 1.15.1; scripts/install-highs.sh installs them"
#endif

namespace vpc {

// Closes the current node of a dive, and hands it with its bound to the queue.
inline void setAside(HighsSearch& search) {
#if VPC_HIGHS >= 11600
  search.stashCurrentNode();
#else
  HighsMipSolverData& data = *search.mipsolver.mipdata_;
  search.currentNodeToQueue(data.parallelLockActive() ? search.mipworker.nodequeue : data.nodequeue);
#endif
}

// Whether a point meets the bounds, rows and integrality of the model before presolve.
inline bool feasibleAsGiven(const HighsMipSolver& mip, const std::vector<double>& x) {
  HighsCDouble objective = 0;
#if VPC_HIGHS >= 11600
  MipViolation violation;
  return mip.solutionFeasible(mip.orig_model_, x, nullptr, violation, objective);
#else
  double bounds = 0, rows = 0, integrality = 0;
  return mip.solutionFeasible(mip.orig_model_, x, nullptr, bounds, rows, integrality, objective);
#endif
}

// The rules of presolve after which a column is no affine function of those that are left.
constexpr HighsInt kNonAffineRules = 1 << kPresolveRuleForcingCol | 1 << kPresolveRuleParallelRowsAndCols
#if VPC_HIGHS >= 11600
                                     | 1 << kPresolveRuleZeroCostSingleton | 1 << kPresolveRuleFourierMotzkin
#endif
    ;

// The rules that replace a column by a sum of others, on which HiGHS cannot branch.
constexpr HighsInt kSummingRules = 1 << kPresolveRuleFreeColSubstitution | 1 << kPresolveRuleAggregator;

// Whether reduced-cost fixing steps through a column's range in HighsInt, however wide that is.
constexpr bool kNarrowRedcostSteps = VPC_HIGHS < 11600;

// Whether a parallel search raises its bound before it has taken its workers' solutions.
constexpr bool kRaisesBoundEarly = VPC_HIGHS < 11600;

}  // namespace vpc
