// Rounds of cuts: Go's, and HiGHS's own where Go wants more of them or one would outlast a limit.
#pragma once

#include "../state/clock.hpp"
#include "root.hpp"

namespace vpc {

// The search whose round this thread is in.
thread_local const Search* inRound = nullptr;

struct RoundEnded {};

// HiGHS's separators look at no limit, and on a dense LP one call can take many seconds. They hold nothing but their own
// workspaces where this is called, and the cuts so far are in the pool.
void leaveRoundIfOver() {
  if (inRound && inRound->isOver()) throw RoundEnded();
}

// One round of HiGHS's own separators. Returns its count of cuts and bound changes.
HighsInt ownRound(HighsSeparation& separation, HighsDomain& domain, LpStatus& status) {
  static const auto round = original<HighsInt(HighsSeparation*, HighsDomain&, LpStatus&)>(kRound);
  if (!trusted) return round(&separation, domain, status);
  HighsMipWorker& worker = separation.mipworker_;
  Search* search = searchOf(worker.getMipSolver());
  const RoundCharge charge(search, worker, *separation.lp);
  const Scoped<const Search*> here(inRound, search);
  try {
    return round(&separation, domain, status);
  } catch (const RoundEnded&) {
    return 0;
  }
}

// Runs such rounds at the root, while each adds a share to the gain since the given bound.
LpStatus followUp(const Site& site, LpStatus status, double since) {
  const double kLeastShare = 0.05;
  HighsMipSolverData& data = site.data();
  HighsSeparation separation(site.worker);
  separation.setLpRelaxation(&site.lp);
  for (bool gains = true; gains && site.lp.scaledOptimal(status) && !site.lp.getFractionalIntegers().empty() && !data.checkLimits();) {
    const double before = site.lp.getObjective();
    const int64_t iterations = site.lp.getNumLpIterations();
    ownRound(separation, site.domain, status);
    data.total_lp_iterations += site.lp.getNumLpIterations() - iterations;
    status = data.evaluateRootLp(site.worker);
    gains = site.lp.getObjective() - before > kLeastShare * std::max(before - since, data.feastol);
  }
  return status;
}

// Bounds the rounds at one node, should a separator never fall silent.
const int kMaxRounds = 100;

// Has Go make a round, and returns its count of applied cuts.
int roundOfGo(Site& site, int place) {
  site.wantsRounds = false;
  vpc_round round{{}, place, 0};
  if (!isShown(site, &round.node, place == VPC_ANY_NODE ? site.worker.search_ptr_->getLocalNodes() : 0)) return 0;
  const int64_t visit = place >= VPC_DIVE_START ? round.node.nodes : -2 - round.node.restarts;
  auto& last = site.search.workers.at(round.node.worker).rounds[place == VPC_ANY_NODE];
  if (last.first != visit) last = {visit, 0};
  round.number = last.second++;
  return inGo(site, vpcSeparate, &round);
}

// Restores what HiGHS expects after new cuts: a propagated domain and a solved LP.
LpStatus resolveAfterCuts(const Site& site) {
  site.worker.getGlobalDomain().propagate();
  if (!site.worker.getGlobalDomain().infeasible()) site.domain.propagate();
  if (site.domain.infeasible() || site.worker.getGlobalDomain().infeasible()) {
    site.domain.clearChangedCols();
    return LpStatus::kInfeasible;
  }
  return site.lp.resolveLp(&site.domain);
}

// After the root's own cuts and heuristics the LP has stalled and an incumbent
// is usually known: the best moment for costly cuts.
void separateAtRootEnd(Site& site) {
  HighsMipSolverData& data = site.data();
  for (int round = 0; round < kMaxRounds && !data.checkLimits(); round++) {
    const double incumbent = data.upper_bound, bound = data.lower_bound;
    if (site.search.plan.pauses) showRoot(site, true);
    if (roundOfGo(site, VPC_ROOT_END) == 0 && data.upper_bound == incumbent && data.lower_bound == bound) break;
    const bool moreRounds = site.wantsRounds;
    // The root is queued anew with its new bound. A cleared queue forgets the optimality
    // limit, and would then hand out for ever a node that the search refuses.
    data.nodequeue.clear();
    data.nodequeue.setOptimalityLimit(data.optimality_limit);
    LpStatus status = data.evaluateRootLp(site.worker);
    if (moreRounds) status = followUp(site, status, bound);
    if (status == LpStatus::kInfeasible || status == LpStatus::kUnbounded) return;
    double estimate = data.lower_bound;
    if (site.lp.scaledOptimal(status)) {
      site.lp.removeObsoleteRows();
      data.rootlpsolobj = site.lp.getObjective();
      estimate = site.lp.computeBestEstimate(site.worker.getPseudocost());
    }
    data.removeFixedIndices();
    data.nodequeue.emplaceNode({}, {}, data.lower_bound, estimate, 1);
    data.printDisplayLine();
  }
}

}  // namespace vpc

// Each pivot of the elimination behind the mod-k cuts, whose time is cubic in the LP's rows.
void HighsGFkSolve::storeRowPositions(HighsInt position) {
  static const auto store = original<void(HighsGFkSolve*, HighsInt)>(kElimination);
  leaveRoundIfOver();
  store(this, position);
}

// Each attempt at a cut from a sum of rows.
void HighsLpAggregator::getCurrentAggregation(std::vector<HighsInt>& index, std::vector<double>& value, bool negate) {
  static const auto get = original<void(HighsLpAggregator*, std::vector<HighsInt>&, std::vector<double>&, bool)>(kAggregation);
  leaveRoundIfOver();
  get(this, index, value, negate);
}
