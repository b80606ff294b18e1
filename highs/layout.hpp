// Checks that the library lays out its classes as our headers do.
//
// A version number does not prove that: a build between two releases has the
// number of the first, and a patch or a flag can move members. So members whose
// values are known are read, from the start to the end of each class that the
// hooks use. No pointer is followed before it has been found right.
#pragma once

#include "versions.hpp"

namespace vpc {

// Returns the class that differs, or null. It is called before the first root node.
inline const char* mismatchedClass(const HighsMipSolver& mip, HighsMipSolverData& data, HighsMipWorker& worker) {
  if (mip.mipdata_.get() != &data) return "HighsMipSolver";
  const HighsOptions& options = *mip.options_mip_;
  if (&data.mipsolver != &mip || data.feastol != options.mip_feasibility_tolerance ||
      data.heuristic_effort != options.mip_heuristic_effort || &data.workers.front() != &worker ||
      data.num_nodes != 0 || data.nodequeue.numNodes() != 0 || data.ARstart_.size() != size_t(mip.numRow()) + 1 ||
      !(data.optimality_limit <= data.upper_limit && data.upper_limit <= data.upper_bound) ||
      data.incumbent.size() != (data.incumbent.empty() ? 0 : size_t(mip.numCol())))
    return "HighsMipSolverData";
  if (&worker.getLpRelaxation() != &data.lps.front() || &worker.getGlobalDomain() != &data.domains.front() ||
      &worker.getPseudocost() != &data.pseudocosts.front() || worker.upper_limit != data.upper_limit ||
      worker.optimality_limit != data.optimality_limit)
    return "HighsMipWorker";
  const HighsLpRelaxation& lp = data.getLp();
  if (&lp.getMipSolver() != &mip || lp.getStatus() != HighsLpRelaxation::Status::kNotSet || lp.getObjective() != -kHighsInf)
    return "HighsLpRelaxation";
  if (data.getDomain().col_lower_.size() != size_t(mip.numCol()) || data.getDomain().col_upper_.size() != size_t(mip.numCol()))
    return "HighsDomain";
  const HighsSearch& search = *worker.search_ptr_;
  if (&search.mipworker != &worker || &search.pseudocost != &worker.getPseudocost() || search.upper_limit != kHighsInf ||
      !search.countTreeWeight || search.hasNode())
    return "HighsSearch";
  return nullptr;
}

}  // namespace vpc
