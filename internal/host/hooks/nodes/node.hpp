// What Go sees of a node of HiGHS's search, and what it can do there.
#pragma once

#include "../state/site.hpp"
#include "rows.hpp"

namespace vpc {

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

// HiGHS adds the nodes of a dive to its count only afterwards, so the caller gives those.
void describeNode(Site& site, int64_t diveNodes, vpc_node* node) {
  const HighsMipSolver& mip = site.worker.getMipSolver();
  const HighsMipSolverData& data = site.data();
  view(site.lp.getLpSolver(), &node->lp);
  node->lp.kind = reinterpret_cast<const uint8_t*>(mip.variableType());
  node->lp.offset = mip.model_->offset_;
  describeIncumbent(site, node);
  node->local_lower = site.domain.col_lower_.data();
  node->local_upper = site.domain.col_upper_.data();
  node->global_lower = site.worker.getGlobalDomain().col_lower_.data();
  node->global_upper = site.worker.getGlobalDomain().col_upper_.data();
  node->depth = site.domain.getBranchDepth();
  node->restarts = data.numRestarts;
  node->worker = site.number();
  node->workers = site.search.atRoot ? 1 : site.search.workers.size();
  node->model_rows = mip.numRow();
  node->nodes = data.num_nodes + diveNodes;
  node->iterations = data.total_lp_iterations;
  node->objective = site.lp.getObjective();
  node->bound = dualBound(site);
  node->space = spaceOf(data);
  node->site = &site;
  node->work = site.search.top->mipdata_->parallelLockActive() ? site.search.restingWork : site.search.work.load();
  node->tolerance = data.feastol;
}

// Describes the site's node, or returns false if it has no fractional solution to show.
bool isShown(Site& site, vpc_node* node, int64_t diveNodes = 0) {
  if (site.search.stopped || site.search.finished || site.domain.infeasible() || site.worker.getGlobalDomain().infeasible() ||
      !site.lp.scaledOptimal(site.lp.getStatus()) || site.lp.getFractionalIntegers().empty())
    return false;
  describeNode(site, diveNodes, node);
  return node->lp.column_value && node->lp.column_status && site.lp.getLp().a_matrix_.isColwise();
}

}  // namespace vpc

vpc_rows* vpc_node_rows(vpc_node* node) { return &siteOf(node).rows; }

int vpc_node_add_cuts(vpc_node* node, int force, uint8_t* marks) {
  Site& site = siteOf(node);
  int entered = -1;
  deferringExceptions(site, [&] {
    entered = addRows(site.worker, site.lp, site.rows, {force != 0, &site.domain == &site.data().getDomain(), marks});
  });
  return entered;
}

int vpc_node_inverse_row(vpc_node* node, int column, double* row) {
  Site& site = siteOf(node);
  bool found = false;
  deferringExceptions(site, [&] { found = inverseRow(site.lp.getLpSolver(), column, row); });
  return !found;
}

int vpc_node_offer(vpc_node* node, const double* solution) {
  Site& site = siteOf(node);
  if (mustStop(site)) return 1;  // One more solution could be one over the limit.
  callingBack(site, [&] {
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

void vpc_node_ask_for_rounds(vpc_node* node) { siteOf(node).wantsRounds = true; }

int vpc_node_take_over_probing(vpc_node* node, int samples, int* columns) {
  const double kDegenerate = 10;  // From here on HiGHS expects nothing of a probe.
  Site& site = siteOf(node);
  if (!site.mayTakeProbing) return 0;
  site.noProbing = true;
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
