// What Go sees of a node of HiGHS's search, and what it can do there.
#include "private.hpp"

#include "clock.hpp"

using vpc::deferringExceptions;
using vpc::mustStop;
using vpc::Site;

thread_local bool vpc::separating = false;
thread_local vpc::Requests vpc::requests;

namespace {

// The site from which this thread has called Go.
thread_local Site* current = nullptr;

Site& siteOf(vpc_node* node) { return *static_cast<Site*>(node->site); }

double dualBound(const Site& site) {
  const HighsMipSolver& mip = site.worker.getMipSolver();
  return std::max(site.data().lower_bound, mip.submip ? -kHighsInf : site.search.dualBound - mip.model_->offset_);
}

void describeIncumbent(const Site& site, vpc_node* node) {
  const HighsMipSolver& mip = site.worker.getMipSolver();
  node->incumbent = site.data().upper_bound < kHighsInf && !mip.solution_.empty() ? mip.solution_.data() : nullptr;
  node->incumbent_objective = mip.solution_objective_;
  node->cutoff = site.cutoff();
  node->target = site.target();
}

void describe(Site& site, int place, vpc_node* node) {
  const HighsMipSolver& mip = site.worker.getMipSolver();
  const HighsMipSolverData& data = site.data();
  vpc::view(site.lp.getLpSolver(), &node->lp);
  node->lp.kind = reinterpret_cast<const uint8_t*>(mip.variableType());
  node->lp.offset = mip.model_->offset_;
  vpc::view(*mip.orig_model_, &node->given);
  describeIncumbent(site, node);
  node->local_lower = site.domain.col_lower_.data();
  node->local_upper = site.domain.col_upper_.data();
  node->global_lower = site.worker.getGlobalDomain().col_lower_.data();
  node->global_upper = site.worker.getGlobalDomain().col_upper_.data();
  node->place = place;
  node->depth = site.domain.getBranchDepth();
  node->restarts = data.numRestarts;
  node->worker = site.number();
  node->model_rows = mip.numRow();
  // HiGHS adds the nodes of a dive to its count only afterwards.
  node->nodes = data.num_nodes + (place == VPC_NODE || place == VPC_CHOICE ? site.worker.search_ptr_->getLocalNodes() : 0);
  node->iterations = data.total_lp_iterations;
  node->objective = site.lp.getObjective();
  node->bound = dualBound(site);
  node->space = vpc::spaceOf(data);
  node->rows = &site.rows;
  node->site = &site;
  node->work = site.search.top->mipdata_->parallelLockActive() ? site.search.restingWork : site.search.work.load();
  node->origins = data.postSolveStack.origColIndex.data();
  node->objective_scale = data.objectiveFunction.isIntegral() ? data.objectiveFunction.integralScale() : 0;
  node->absolute_gap = mip.options_mip_->mip_abs_gap, node->relative_gap = mip.options_mip_->mip_rel_gap, node->tolerance = data.feastol;
}

}  // namespace

int vpc::callGo(Site site, int place) {
  requests = {};
  if (site.search.stopped || site.search.finished || site.domain.infeasible() || site.worker.getGlobalDomain().infeasible() ||
      !site.lp.scaledOptimal(site.lp.getStatus()) || site.lp.getFractionalIntegers().empty())
    return 0;
  vpc_node node{};
  describe(site, place, &node);
  if (!node.lp.column_value || !node.lp.column_status || !site.lp.getLp().a_matrix_.isColwise()) return 0;

  if (place < VPC_BRANCHING) {
    const int64_t visit = place >= VPC_TREE_ROUND ? node.nodes : -2 - node.restarts;
    auto& last = site.search.workers.at(node.worker).rounds[place == VPC_NODE];
    if (last.first != visit) last = {visit, 0};
    node.round = last.second++;
  }
  const int result = enterGo(site, node);
  if (place == VPC_SUB_MIP) site.data().total_lp_iterations += node.booked;
  return result;
}

int vpc::enterGo(Site& site, vpc_node& node) {
  std::lock_guard turn(site.search.turn);
  const Scoped<Site*> here(current, &site);
  const Scoped<bool> busy(separating, true);
  const int result = vpcSeparate(site.search.plan.go, &node);
  if (site.thrown) std::rethrow_exception(site.thrown);
  return result;
}

bool vpc::isCallingGo(const Search& search) { return current && &current->search == &search; }

// Parallel workers leave the limits to the main thread, as HiGHS's own do.
bool vpc::mustStop(Site& site) {
  const HighsMipSolverData& top = *site.search.top->mipdata_;
  if (!site.search.stopped && !top.parallelLockActive()) callingBack(site, [&] { site.search.stopped = top.checkLimits(); });
  return site.search.stopped || site.thrown;
}

int vpc_must_stop(uintptr_t search) { return current && current->search.plan.go == search && mustStop(*current); }

void vpc_log(uintptr_t search, const char* line) {
  if (!current || current->search.plan.go != search) return;
  vpc::callingBack(*current, [&] { highsLogUser(current->search.top->options_mip_->log_options, HighsLogType::kInfo, "%s", line); });
}

int vpc_node_add_cuts(vpc_node* node, int force, uint8_t* marks) {
  Site& site = siteOf(node);
  int entered = -1;
  deferringExceptions(site, [&] {
    entered = vpc::addRows(site.worker, site.lp, site.rows, {force != 0, &site.domain == &site.data().getDomain(), marks});
  });
  return entered;
}

int vpc_node_inverse_row(vpc_node* node, int column, double* row) {
  Site& site = siteOf(node);
  bool found = false;
  deferringExceptions(site, [&] { found = vpc::inverseRow(site.lp.getLpSolver(), column, row); });
  return !found;
}

int vpc_node_offer(vpc_node* node, const double* solution) {
  Site& site = siteOf(node);
  if (mustStop(site)) return 1;  // One more solution could be one over the limit.
  vpc::callingBack(site, [&] {
    const std::vector<double> x(solution, solution + node->lp.columns);
    if (site.data().parallelLockActive())
      site.worker.trySolution(x, kSolutionSourceHeuristic);
    else if (!site.data().getDomain().infeasible())
      site.data().trySolution(x, kSolutionSourceHeuristic);
  });
  describeIncumbent(site, node);
  return mustStop(site);
}

void vpc_node_pseudocosts(vpc_node* node, double* down, double* up) {
  const HighsPseudocost& costs = siteOf(node).worker.getPseudocost();
  for (int j = 0; j < node->lp.columns; j++) {
    down[j] = costs.getNumObservationsDown(j) ? 2 * costs.getPseudocostDown(j, 0.5) : -1;
    up[j] = costs.getNumObservationsUp(j) ? 2 * costs.getPseudocostUp(j, 0.5) : -1;
  }
}

void vpc_node_ask_for_rounds(vpc_node*) { vpc::requests.rounds = true; }

int vpc_node_take_over_probing(vpc_node* node, int samples, int* columns) {
  const double kDegenerate = 10;  // From here on HiGHS expects nothing of a probe.
  Site& site = siteOf(node);
  if (node->place != VPC_BRANCHING) return 0;
  vpc::requests.noProbing = true;
  const HighsPseudocost& costs = site.worker.getPseudocost();
  int count = 0;
  for (const auto& [j, value] : site.lp.getFractionalIntegers())
    if (!costs.isReliable(j) && std::min(costs.getNumObservationsDown(j), costs.getNumObservationsUp(j)) < samples) columns[count++] = j;
  return count > 0 && site.lp.computeLPDegneracy(site.domain) < kDegenerate ? count : 0;
}

void vpc_node_observe_branching(vpc_node* node, int column, int up, double unit_gain) {
  Site& site = siteOf(node);
  HighsPseudocost& costs = site.worker.getPseudocost();
  if (up ? costs.isReliableUp(column) : costs.isReliableDown(column)) return;
  deferringExceptions(site, [&] { costs.addObservation(column, up ? 1 : -1, unit_gain); });
}

void vpc_node_set_candidates(vpc_node* node, int count, const int* columns) {
  Site& site = siteOf(node);
  deferringExceptions(site, [&] {
    auto& candidates = site.lp.getFractionalIntegers();
    candidates.clear();
    for (int k = 0; k < count; k++) candidates.emplace_back(columns[k], node->lp.column_value[columns[k]]);
  });
}

// With presolve off HiGHS only scales, by powers of two, so these quotients are exact.
int vpc_node_scales(vpc_node* node, double* columns, double* rows) {
  Site& site = siteOf(node);
  return deferringExceptions(site, [&] {
    const HighsLp &given = *site.worker.getMipSolver().orig_model_, &scaled = *site.worker.getMipSolver().model_;
    if (given.num_col_ != scaled.num_col_ || given.num_row_ != scaled.num_row_)
      throw std::logic_error("HiGHS has reduced the model although presolve is off");
    const std::vector<double> ones = site.data().postSolveStack.getReducedPrimalSolution(std::vector<double>(given.num_col_, 1));
    std::fill_n(rows, given.num_row_, 1.0);
    std::vector<double> entries(given.num_row_);
    for (int j = 0; j < given.num_col_; j++) {
      columns[j] = 1 / ones[j];
      const HighsSparseMatrix &before = given.a_matrix_, &after = scaled.a_matrix_;
      for (int k = before.start_[j]; k < before.start_[j + 1]; k++) entries[before.index_[k]] = before.value_[k];
      for (int k = after.start_[j]; k < after.start_[j + 1]; k++)
        rows[after.index_[k]] = entries[after.index_[k]] * columns[j] / after.value_[k];
    }
  });
}
