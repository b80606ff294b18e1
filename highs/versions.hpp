// All that differs between the versions of HiGHS that can be hooked.
// docs/architecture.md says how to add one.
#pragma once

#include "mip/HighsMipSolverData.h"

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

}  // namespace vpc
