// Everything that touches HiGHS's internals.
//
// HiGHS calls its own exported functions through the dynamic linker, so the
// members defined here run in place of the library's, with access to private
// data. Each one calls the original. They depend on class layouts: see
// vpc_identify.
#include <dlfcn.h>

#include <map>
#include <mutex>

#include "mip/HighsMipSolverData.h"
#include "mip/HighsSearch.h"
#include "mip/HighsSeparation.h"
#include "shim.hpp"

thread_local vpc_solver* vpc::running = nullptr;
thread_local bool vpc::separating = false;

namespace {

const char kRun[] = "_ZN14HighsMipSolver3runEv";
const char kRoot[] = "_ZN18HighsMipSolverData16evaluateRootNodeER14HighsMipWorker";
const char kRound[] = "_ZN15HighsSeparation15separationRoundER11HighsDomainRN17HighsLpRelaxation6StatusE";
const char kBranch[] = "_ZN11HighsSearch6branchEv";
const char kLimits[] = "_ZNK18HighsMipSolverData11checkLimitsEl";

// Bounds the rounds at the end of the root, should a separator never fall silent.
const int kMaxRootEndRounds = 100;

using Status = HighsLpRelaxation::Status;

template <class Signature>
Signature* original(const char* symbol) {
  return reinterpret_cast<Signature*>(vpc::original(symbol));
}

// One top-level MIP solve. Its sub-MIPs share its HighsCallback.
struct Search {
  uintptr_t go;
  const vpc_solver* owner;
  std::mutex turn;  // Parallel workers call Go one at a time.
  std::map<int, std::pair<int64_t, int>> rounds;  // By worker: its last node, and the rounds there.
};

std::mutex searchesLock;
std::map<const HighsCallback*, Search*> searches;

Search* searchOf(const HighsMipSolver& mip) {
  std::lock_guard<std::mutex> lock(searchesLock);
  auto found = searches.find(mip.callback_);
  return found == searches.end() ? nullptr : found->second;
}

// What the vpc_node_* functions act on.
struct Site {
  HighsMipWorker& worker;
  HighsLpRelaxation& lp;
  HighsDomain& domain;
  HighsMipSolverData& data() const { return *worker.getMipSolver().mipdata_; }
  double cutoff() const { return data().parallelLockActive() ? worker.upper_limit : data().upper_limit; }
  double target() const {
    return std::min(cutoff(), data().parallelLockActive() ? worker.optimality_limit : data().optimality_limit);
  }
};

Site& siteOf(vpc_node* node) { return *static_cast<Site*>(node->site); }

// Calls Go, and returns its count of applied cuts or its verdict on the node.
int callGo(Site site, int place) {
  const HighsMipSolver& mip = site.worker.getMipSolver();
  Search* search = mip.submip ? nullptr : searchOf(mip);
  if (!search || !search->go || site.domain.infeasible() || !site.lp.scaledOptimal(site.lp.getStatus()) ||
      site.lp.getFractionalIntegers().empty())
    return 0;
  const HighsMipSolverData& data = site.data();
  vpc_node node{};
  vpc::view(site.lp.getLpSolver(), &node.lp);
  if (!node.lp.column_value || !node.lp.column_status || !site.lp.getLp().a_matrix_.isColwise()) return 0;
  node.lp.kind = reinterpret_cast<const uint8_t*>(mip.variableType());
  node.lp.offset = mip.model_->offset_;
  node.local_lower = site.domain.col_lower_.data();
  node.local_upper = site.domain.col_upper_.data();
  node.global_lower = site.worker.getGlobalDomain().col_lower_.data();
  node.global_upper = site.worker.getGlobalDomain().col_upper_.data();
  node.place = place;
  node.depth = site.domain.getBranchDepth();
  node.restarts = data.numRestarts;
  while (&data.workers[node.worker] != &site.worker) node.worker++;
  node.model_rows = mip.numRow();
  node.nodes = data.num_nodes;
  node.iterations = data.total_lp_iterations;
  node.objective = site.lp.getObjective();
  node.cutoff = site.cutoff();
  node.target = site.target();
  node.site = &site;

  std::lock_guard<std::mutex> turn(search->turn);
  if (place != VPC_BRANCHING) {
    const int64_t visit = place == VPC_TREE_ROUND ? data.num_nodes : -1 - data.numRestarts;
    auto& last = search->rounds[node.worker];
    if (last.first != visit) last = {visit, 0};
    node.round = last.second++;
  }
  vpc::separating = true;
  const int result = vpcSeparate(search->go, &node);
  vpc::separating = false;
  return result;
}

// Restores what HiGHS expects after new cuts: a propagated domain and a solved LP.
Status resolve(Site site) {
  site.worker.getGlobalDomain().propagate();
  if (!site.worker.getGlobalDomain().infeasible()) site.domain.propagate();
  if (site.domain.infeasible() || site.worker.getGlobalDomain().infeasible()) {
    site.domain.clearChangedCols();
    return Status::kInfeasible;
  }
  return site.lp.resolveLp(&site.domain);
}

// After the root's own cuts and heuristics the LP has stalled and an incumbent
// is usually known: the best moment for costly cuts.
void separateAtRootEnd(HighsMipSolverData& data, HighsMipWorker& worker) {
  for (int round = 0; round < kMaxRootEndRounds && !data.checkLimits(); round++) {
    const double cutoff = data.upper_limit;
    if (callGo({worker, data.getLp(), data.getDomain()}, VPC_ROOT_END) == 0 && data.upper_limit == cutoff) break;
    data.nodequeue.clear();
    const Status status = data.evaluateRootLp(worker);
    if (status == Status::kInfeasible || status == Status::kUnbounded) return;
    if (data.getLp().scaledOptimal(status)) {
      data.getLp().removeObsoleteRows();
      data.rootlpsolobj = data.getLp().getObjective();
    }
    data.removeFixedIndices();
    data.nodequeue.emplaceNode({}, {}, data.lower_bound, data.getLp().computeBestEstimate(worker.getPseudocost()), 1);
    data.printDisplayLine();
  }
}

}  // namespace

bool vpc::hooksInPlace() {
  for (const char* symbol : {kRun, kRoot, kRound, kBranch})
    if (!original(symbol) || original(symbol) == dlsym(RTLD_DEFAULT, symbol)) return false;
  return true;
}

void HighsMipSolver::run() {
  static const auto run = original<void(HighsMipSolver*)>(kRun);
  if (submip) return run(this);
  struct Registration {
    Search search;
    const HighsCallback* key;
    explicit Registration(const HighsMipSolver& mip) : key(mip.callback_) {
      search.owner = vpc::running;
      search.go = vpcSearchBegins(search.owner ? search.owner->search : 0, mip.options_mip_->time_limit);
      std::lock_guard<std::mutex> lock(searchesLock);
      searches[key] = &search;
    }
    ~Registration() {
      if (search.go) vpcSearchEnds(search.go);
      std::lock_guard<std::mutex> lock(searchesLock);
      searches.erase(key);
    }
  } registration(*this);
  run(this);
}

void HighsMipSolverData::evaluateRootNode(HighsMipWorker& worker) {
  static const auto evaluate = original<void(HighsMipSolverData*, HighsMipWorker&)>(kRoot);
  evaluate(this, worker);
  Search* search = mipsolver.submip ? nullptr : searchOf(mipsolver);
  if (!search || !search->go) return;
  if (!nodequeue.empty()) separateAtRootEnd(*this, worker);
  if (num_nodes_before_run > 0) return;  // A restart from the tree is no longer the root.
  const double bound = std::min(lower_bound, upper_bound) + mipsolver.model_->offset_;
  vpcRootEnds(search->go, bound * static_cast<int>(mipsolver.orig_model_->sense_));
}

HighsInt HighsSeparation::separationRound(HighsDomain& domain, Status& status) {
  static const auto round = original<HighsInt(HighsSeparation*, HighsDomain&, Status&)>(kRound);
  const HighsInt own = round(this, domain, status);
  if (!lp->scaledOptimal(status)) return own;
  const Site site{mipworker_, *lp, domain};
  const int ours = callGo(site, &domain == &site.data().getDomain() ? VPC_ROOT_ROUND : VPC_TREE_ROUND);
  if (ours > 0) status = resolve(site);
  return own + ours;
}

HighsSearch::NodeResult HighsSearch::branch() {
  static const auto branch = original<NodeResult(HighsSearch*)>(kBranch);
  if (inheuristic || !callGo({mipworker, *lp, localdom}, VPC_BRANCHING)) return branch(this);
  // The queue discards the node, but keeps its bound if that is within the optimality gap.
  HighsMipSolverData& data = *mipsolver.mipdata_;
  nodestack.back().lower_bound = std::nextafter(Site{mipworker, *lp, localdom}.target(), kHighsInf);
  if (nodestack.back().lower_bound < getCutoffBound()) {
    currentNodeToQueue(data.parallelLockActive() ? mipworker.nodequeue : data.nodequeue);
  } else {
    if (countTreeWeight) treeweight += std::ldexp(1.0, 1 - getCurrentDepth());
    cutoffNode();
  }
  return NodeResult::kBoundExceeding;
}

// HiGHS polls for an interrupt only outside sub-MIPs, which can run for minutes.
bool HighsMipSolverData::checkLimits(int64_t nodeOffset) const {
  static const auto check = original<bool(const HighsMipSolverData*, int64_t)>(kLimits);
  if (mipsolver.submip) {
    const Search* search = searchOf(mipsolver);
    if (search && search->owner && search->owner->interrupted) {
      if (mipsolver.modelstatus_ == HighsModelStatus::kNotset) mipsolver.modelstatus_ = HighsModelStatus::kInterrupt;
      return true;
    }
  }
  return check(this, nodeOffset);
}

// The pool's own selection drops cuts that are close to parallel, as those of
// one disjunction are, so they go straight into the LP.
int vpc_node_add_cuts(vpc_node* node, int cuts, const double* rhs, const int* start, const int* index,
                      const double* value, uint8_t* applied) try {
  Site& site = siteOf(node);
  HighsCutPool& pool = site.worker.getCutPool();
  HighsCutSet rows;
  rows.ARstart_.push_back(0);
  for (int i = 0; i < cuts && !site.worker.getGlobalDomain().infeasible(); i++) {
    std::vector<HighsInt> columns(index + start[i], index + start[i + 1]);
    std::vector<double> negated;
    for (int k = start[i]; k < start[i + 1]; k++) negated.push_back(-value[k]);
    const HighsInt id = pool.addCut(site.worker.getMipSolver(), columns.data(), negated.data(), columns.size(),
                                    -rhs[i], false, true, &site.domain == &site.data().getDomain());
    if (id < 0) continue;
    applied[i] = 1;
    pool.increaseNumLps(id, 1);
    rows.cutindices.push_back(id);
    rows.cutpools.push_back(pool.index_);
    rows.lower_.push_back(-kHighsInf);
    rows.upper_.push_back(-rhs[i]);
    rows.ARindex_.insert(rows.ARindex_.end(), columns.begin(), columns.end());
    rows.ARvalue_.insert(rows.ARvalue_.end(), negated.begin(), negated.end());
    rows.ARstart_.push_back(rows.ARindex_.size());
  }
  if (rows.empty()) return 0;
  pool.performAging();  // Records that the cuts are in an LP.
  site.lp.addCuts(rows);
  return 0;
} catch (...) {
  return -1;
}

int vpc_node_offer(vpc_node* node, const double* solution) try {
  Site& site = siteOf(node);
  const std::vector<double> x(solution, solution + node->lp.columns);
  if (site.data().parallelLockActive())
    site.worker.trySolution(x, kSolutionSourceHeuristic);
  else
    site.data().trySolution(x, kSolutionSourceHeuristic);
  node->cutoff = site.cutoff();
  node->target = site.target();
  return 0;
} catch (...) {
  return -1;
}

void vpc_node_pseudocosts(vpc_node* node, double* down, double* up) {
  const HighsPseudocost& costs = siteOf(node).worker.getPseudocost();
  for (int j = 0; j < node->lp.columns; j++) {
    down[j] = costs.getNumObservationsDown(j) ? 2 * costs.getPseudocostDown(j, 0.5) : -1;
    up[j] = costs.getNumObservationsUp(j) ? 2 * costs.getPseudocostUp(j, 0.5) : -1;
  }
}
