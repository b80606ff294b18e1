// Shows Go the root's LP, for our solver to start from.
#pragma once

#include "node.hpp"

namespace vpc {

void showRoot(Site& site, bool done) {
  const HighsMipSolverData& data = site.data();
  const HighsOptions& options = *data.mipsolver.options_mip_;
  const double scale = data.objectiveFunction.isIntegral() ? data.objectiveFunction.integralScale() : 0;
  vpc_root root{{}, done, data.postSolveStack.origColIndex.data(), scale, options.mip_abs_gap, options.mip_rel_gap};
  if (isShown(site, &root.node)) inGo(site, [](uintptr_t go, vpc_root* root) { return vpcShowRoot(go, root), 0; }, &root);
}

}  // namespace vpc
