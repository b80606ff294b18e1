// Pauses of HiGHS's search, at which it takes what our solver has found meanwhile, or a lazy callback has offered.
#pragma once

#include "../check/incumbents.hpp"
#include "../state/site.hpp"

namespace vpc {

void describeIncumbent(const Site& site, vpc_pause* at) {
  const HighsMipSolverData& data = site.data();
  const bool whole = data.incumbent.size() == size_t(data.mipsolver.numCol());
  at->incumbent = whole && !data.incumbent.empty() ? data.incumbent.data() : nullptr;
  at->cutoff = site.cutoff(), at->target = site.target();
  at->bound = data.lower_bound;
}

// Ends the search with a bound that closes its gap.
void finish(Search& search, HighsMipSolverData& top, double proved) {
  top.updateLowerBound(std::max(top.lower_bound, std::min(top.upper_bound, proved)));
  top.num_nodes = std::max<int64_t>(top.num_nodes, 1), top.pruned_treeweight = 1;
  search.finished = true;
}

// Calls Go, and returns the bound that our solver has proved.
double exchange(Search& search, bool inSubMip, bool last) {
  HighsMipSolverData& top = *search.top->mipdata_;
  Site site{top.workers.front(), top.getLp(), top.getDomain(), search};
  vpc_pause at{};
  at.in_sub_mip = inSubMip, at.last = last, at.site = &site, at.proved = -kHighsInf;
  at.columns = search.top->numCol(), at.offset = search.top->model_->offset_;
  at.work = search.work, at.nodes = top.num_nodes, at.restarts = top.numRestarts, at.closed = double(top.pruned_treeweight);
  at.workers = search.atRoot ? 0 : search.workers.size();
  describeIncumbent(site, &at);
  const vpc_reply reply = inGo(site, vpcPause, &at);
  search.nextPause = reply.next, search.urgent = reply.urgent;
  search.earlierModels.erase(search.earlierModels.begin(), search.earlierModels.lower_bound(reply.oldest));
  return std::max(at.proved, search.dualBound - at.offset);
}

// No run repeats up to a time limit. So HiGHS then also takes what our solver has found ahead of its count of work.
void pauseAtTimeLimit(Search& search) {
  const bool rests = search.rootShown && !search.stop() && !search.finished && !search.needs.lazy && !search.attempt->abandoned;
  if (rests && search.top->modelstatus_ == HighsModelStatus::kTimeLimit) exchange(search, false, true);
}

// Lets our solver hand over its findings, if that is due. Returns whether the search or sub-MIP should end.
bool pause(Search& search, const HighsMipSolverData& here) {
  if (search.settingUp) return false;
  HighsMipSolverData& top = *search.top->mipdata_;
  const bool inSubMip = &here != &top;
  const auto rests = [&] {
    return !search.stopped && !search.stop() && !top.parallelLockActive() && !isCallingGo(search) && !search.finished &&
           search.top->modelstatus_ == HighsModelStatus::kNotset;
  };
  if (search.offers() > 0 && !inSubMip && !search.partial && rests() && !top.firstlpsol.empty() && !top.getDomain().infeasible()) {
    takeOffers(search, top);
    if (top.getDomain().infeasible()) finish(search, top, kHighsInf);  // No better one is left.
  }
  if (search.rootShown && rests() && (search.work >= search.nextPause || (search.urgent && !inSubMip))) {
    const double proved = exchange(search, inSubMip, false);
    if (search.top->modelstatus_ == HighsModelStatus::kNotset && !inSubMip && (proved > std::min(top.upper_limit, top.optimality_limit) || proved == kHighsInf)) finish(search, top, proved);
  }
  if (!inSubMip || !(search.urgent || search.finished)) return search.finished;
  if (here.mipsolver.modelstatus_ == HighsModelStatus::kNotset) here.mipsolver.modelstatus_ = HighsModelStatus::kInterrupt;
  return true;
}

}  // namespace vpc

void vpc_pause_offer(vpc_pause* at, int restarts, int columns, const double* solution) {
  Site& site = siteOf(at);
  HighsMipSolverData& data = site.data();
  // One more solution could be one over the limit.
  if (at->last ? data.numImprovingSols >= data.mipsolver.options_mip_->mip_max_improving_sols : mustStop(site)) return;
  if (data.getDomain().infeasible()) return;
  callingBack(site, [&] {
    std::vector<double> point(solution, solution + columns);
    const bool earlier = restarts != data.numRestarts;
    HighsCDouble objective = 0;
    for (int j = 0; !earlier && j < columns; j++) objective += HighsCDouble(data.mipsolver.colCost(j)) * point[j];
    // Later reductions may have left out a point of an earlier model. Under lazy constraints HiGHS leaves a rejected one to its LP.
    if (earlier || (!data.addIncumbent(point, double(objective), kSolutionSourceHeuristic) && site.search.needs.lazy))
      takeAsGiven(site.search, data, postsolved(data, point, earlier ? &site.search.earlierModels.at(restarts) : nullptr));
    if (data.getDomain().infeasible()) site.search.dualBound = kHighsInf;  // No better one is left.
  });
  describeIncumbent(site, at);
}

void vpc_pause_take_offers(vpc_pause* at) {
  Site& site = siteOf(at);
  HighsMipSolverData& data = site.data();
  if (site.search.partial || mustStop(site)) return;
  callingBack(site, [&] { takeOffers(site.search, data); });
  if (data.getDomain().infeasible()) site.search.dualBound = kHighsInf;  // No better one is left.
  describeIncumbent(site, at);
}

void vpc_pause_show(vpc_pause* at, int64_t nodes) {
  Site& site = siteOf(at);
  site.search.ownNodes = nodes;
  if (site.search.top->options_mip_->output_flag) callingBack(site, [&] { site.data().printDisplayLine(); });
}

vpc_bounds vpc_pause_bounds(vpc_pause* at) { return boundsOf(siteOf(at).search); }

void vpc_pause_raise(vpc_pause* at, double level) {
  Site& site = siteOf(at);
  const HighsMipSolverData& data = site.data();
  double bound = std::nextafter(level, kHighsInf);
  if (const double scale = data.objectiveFunction.integralScale(); std::isfinite(level) && data.objectiveFunction.isIntegral())
    bound = std::max(bound, (std::floor((level - data.feastol / 2) * scale) + 1) / scale);  // The costs are integral within a tolerance.
  at->proved = std::max(at->proved, bound);
  // This one outlasts restarts, at which HiGHS rounds its offset.
  const double rounding = std::isfinite(bound) ? 4 * DBL_EPSILON * (std::abs(bound) + std::abs(at->offset)) : 0;
  site.search.dualBound = std::max(site.search.dualBound.load(), bound + at->offset - rounding);
}
