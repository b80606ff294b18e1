// Pauses of HiGHS's search, at which it takes what a companion has found meanwhile, or a lazy callback has offered.
#include "private.hpp"

#include "lazy.hpp"

using vpc::Search;
using vpc::Site;

namespace {

Site& siteOf(vpc_node* node) { return *static_cast<Site*>(node->site); }

void describe(const Site& site, vpc_node* node) {
  const HighsMipSolverData& data = site.data();
  const bool whole = data.incumbent.size() == size_t(data.mipsolver.numCol());
  node->reduced_incumbent = whole && !data.incumbent.empty() ? data.incumbent.data() : nullptr;
  node->cutoff = site.cutoff(), node->target = site.target();
  node->bound = data.lower_bound;
}

std::vector<double> postsolved(presolve::HighsPostsolveStack& reductions, const HighsOptions& options, const std::vector<double>& point) {
  HighsSolution solution;
  solution.col_value = point, solution.value_valid = true;
  reductions.undoPrimal(options, solution);
  return solution.col_value;
}

// Ends the search with a bound that closes its gap.
void finish(Search& search, HighsMipSolverData& top, double proved) {
  top.updateLowerBound(std::max(top.lower_bound, std::min(top.upper_bound, proved)));
  top.num_nodes = std::max<int64_t>(top.num_nodes, 1), top.pruned_treeweight = 1;
  search.finished = true;
}

}  // namespace

bool vpc::pause(Search& search, const HighsMipSolverData& here) {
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
    Site site{top.workers.front(), top.getLp(), top.getDomain(), search};
    vpc_node node{};
    node.place = inSubMip ? VPC_SUB_MIP_PAUSE : VPC_PAUSE, node.site = &site;
    node.lp.columns = search.top->numCol(), node.lp.offset = search.top->model_->offset_;
    node.work = search.work, node.nodes = top.num_nodes, node.restarts = top.numRestarts, node.closed = double(top.pruned_treeweight);
    node.workers = search.atRoot ? 0 : search.workers.size();
    node.symmetric = !search.atRoot && top.symmetries.numGenerators > 0;
    describe(site, &node);
    enterGo(site, node);
    search.nextPause = node.next, search.urgent = node.urgent;
    search.earlierModels.erase(search.earlierModels.begin(), search.earlierModels.lower_bound(node.oldest));
    const double proved = search.dualBound - node.lp.offset;
    if (search.top->modelstatus_ == HighsModelStatus::kNotset && !inSubMip && (proved > site.target() || proved == kHighsInf)) finish(search, top, proved);
  }
  if (!inSubMip || !(search.urgent || search.finished)) return search.finished;
  if (here.mipsolver.modelstatus_ == HighsModelStatus::kNotset) here.mipsolver.modelstatus_ = HighsModelStatus::kInterrupt;
  return true;
}

void vpc_pause_offer(vpc_node* node, int restarts, int columns, const double* solution) {
  Site& site = siteOf(node);
  HighsMipSolverData& data = site.data();
  if (vpc::mustStop(site) || data.getDomain().infeasible()) return;  // One more solution could be one over the limit.
  vpc::callingBack(site, [&] {
    std::vector<double> point(solution, solution + columns);
    const bool earlier = restarts != data.numRestarts;
    HighsCDouble objective = 0;
    for (int j = 0; !earlier && j < columns; j++) objective += HighsCDouble(data.mipsolver.colCost(j)) * point[j];
    // Later reductions may have left out a point of an earlier model. Under lazy constraints HiGHS leaves a rejected one to its LP.
    if (earlier || (!data.addIncumbent(point, double(objective), kSolutionSourceHeuristic) && site.search.needs.lazy))
      takeAsGiven(site.search, data, postsolved(earlier ? site.search.earlierModels.at(restarts) : data.postSolveStack, *data.mipsolver.options_mip_, point));
    if (data.getDomain().infeasible()) site.search.dualBound = kHighsInf;  // No better one is left.
  });
  describe(site, node);
}

void vpc_pause_take_offers(vpc_node* node) {
  Site& site = siteOf(node);
  HighsMipSolverData& data = site.data();
  if (site.search.partial || vpc::mustStop(site)) return;
  vpc::callingBack(site, [&] { takeOffers(site.search, data); });
  if (data.getDomain().infeasible()) site.search.dualBound = kHighsInf;  // No better one is left.
  describe(site, node);
}

void vpc_pause_show(vpc_node* node, int64_t nodes) {
  Site& site = siteOf(node);
  site.search.ownNodes = nodes;
  if (site.search.top->options_mip_->output_flag) vpc::callingBack(site, [&] { site.data().printDisplayLine(); });
}

void vpc_pause_situate(vpc_node* node, vpc_query* query) { situate(siteOf(node).search, *query); }

void vpc_pause_raise(vpc_node* node, double level) {
  Site& site = siteOf(node);
  const HighsMipSolverData& data = site.data();
  const double offset = node->lp.offset, scale = data.objectiveFunction.integralScale();
  // The offset may be another than that of the proof, and the costs are integral only within a tolerance.
  const double rounding = std::isfinite(level) ? 4 * std::numeric_limits<double>::epsilon() * (std::abs(level) + std::abs(offset)) : 0;
  level -= offset;
  level = std::abs(level - site.target()) <= rounding ? site.target() + 2 * rounding + std::numeric_limits<double>::min() : level - rounding;
  if (std::isfinite(level) && data.objectiveFunction.isIntegral()) level = std::max(level, (std::floor((level - data.feastol / 2) * scale) + 1) / scale);
  site.search.dualBound = std::max(site.search.dualBound.load(), level + offset);
}
