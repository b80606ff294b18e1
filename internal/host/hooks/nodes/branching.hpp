// What Go may do before HiGHS branches: cut, prune, probe, and choose the column.
#pragma once

#include "rounds.hpp"

namespace vpc {

// Bounds the choices of a column at one node. Unless the search is steered, it has one more for each bound.
const int kMostChoices = 20;
// A dive may have that many more branchings than the model has columns.
const size_t kLongestDive = 1000;

using NodeResult = HighsSearch::NodeResult;

// How often this thread has had to choose a column at its present node.
thread_local int choices = 0;

// Branches by the pseudocosts alone.
template <class Branch>
NodeResult withoutProbing(HighsPseudocost& costs, Branch branch) {
  const HighsInt reliable = costs.getMinReliable();
  costs.setMinReliable(0);
  const NodeResult result = branch();
  costs.setMinReliable(reliable);
  return result;
}

}  // namespace vpc

NodeResult HighsSearch::branch() {
  static const auto branch = original<NodeResult(HighsSearch*)>(kBranch);
  const Scoped<HighsMipWorker*> here(branching, &mipworker);
  const Scoped<int> fresh(choices, 0);
  Search* search = served(mipsolver);
  if (!search || inheuristic) return branch(this);
  Site site{mipworker, *lp, localdom, *search};
  for (int round = 0; search->plan.every_node && localdom.getBranchDepth() > 0 && round < kMaxRounds; round++) {
    const double cutoff = site.cutoff();
    if (roundOfGo(site, VPC_ANY_NODE) == 0 && site.cutoff() == cutoff) break;
    if (const NodeResult result = evaluateNode(); result != NodeResult::kOpen) return result;
  }
  // Without a solution, HiGHS follows unbounded integers for ever. From the queue it also takes the nodes of least bound.
  const bool runsAway = search->attempt && nodestack.size() > kLongestDive + mipsolver.numCol();
  // The node's solution may have been rejected without its rows, and branching could then drop it.
  if (runsAway || (search->needs.lazy && search->stop())) {
    setAside(*this);
    return NodeResult::kBoundExceeding;
  }
  if (!search->plan.prunes) return branch(this);
  vpc_node node{};
  site.mayTakeProbing = true;
  if (!isShown(site, &node) || !inGo(site, vpcPrune, &node))
    return site.noProbing ? withoutProbing(pseudocost, [&] { return branch(this); }) : branch(this);
  // The queue discards the node, but keeps its bound if that is within the optimality gap.
  double& bound = nodestack.back().lower_bound;
  bound = std::max(bound, nextObjective(site.data(), site.target()));
  if (bound < getCutoffBound()) {
    setAside(*this);
  } else {
    if (countTreeWeight) treeweight += std::ldexp(1.0, 1 - getCurrentDepth());
    cutoffNode();
  }
  return NodeResult::kBoundExceeding;
}

// Go may narrow HiGHS's list of fractional columns, of which the result is an index. What a rule chooses is not probed.
HighsInt HighsSearch::selectBranchingCandidate(int64_t iterations, double& downBound, double& upBound) {
  static const auto select = original<HighsInt(HighsSearch*, int64_t, double&, double&)>(kCandidate);
  Search* search = served(mipsolver);
  const bool steered = search && search->needs.steers && !search->shared.stock && !inheuristic;
  if (steered) {
    Site site{mipworker, *lp, localdom, *search};
    vpc_node node{};
    if (isShown(site, &node, getLocalNodes()) && inGo(site, vpcChoose, &node)) return 0;
  }
  // HiGHS chooses again after each probe that moves a bound. With unbounded integers that may have no end, and a worker polls nothing.
  if (!search) return select(this, iterations, downBound, upBound);
  const int64_t most = kMostChoices + (steered ? 0 : 2 * int64_t{mipsolver.numCol()});
  if (search->stop() || (search->attempt && ++choices > most)) return 0;
  Probes own{*search, *lp};
  const Scoped<Probes*> here(probes, &own);
  const HighsInt chosen = select(this, iterations, downBound, upBound);
  own.charge();
  return chosen;
}
