// The places where HiGHS's search calls Go.
//
// HiGHS calls its own exported functions through the dynamic linker, so the
// members defined here run in place of the library's, with access to private
// data. Each one calls the original.
#include "check.hpp"
#include "clock.hpp"
#include "layout.hpp"
#include "site.hpp"
#include "symmetry.hpp"

using vpc::nextObjective;
using vpc::original;
using vpc::Search;
using vpc::searchOf;
using vpc::Site;
using vpc::trusted;

namespace {

// Bounds the rounds at one node, should a separator never fall silent.
const int kMaxRounds = 100;
// Bounds the choices of a column at one node of a steered search.
const int kMostChoices = 20;

using Status = HighsLpRelaxation::Status;
using NodeResult = HighsSearch::NodeResult;

// The sub-MIP that this thread has begun, until its first round of cuts.
thread_local const HighsMipSolver* unoffered = nullptr;

// How often this thread has had to choose a column at its present node.
thread_local int choices = 0;

// Returns the search if separators are to be called from this solver.
Search* served(const HighsMipSolver& mip) {
  Search* search = searchOf(mip);
  return search && !mip.submip ? search : nullptr;
}

// Tells Go of a run's search for the length of a scope.
class Registration {
 public:
  Search search;

  Registration(const vpc::Run& run, const HighsMipSolver& mip) {
    search.top = &mip, search.given = mip.orig_model_;
    search.plan.go = run.go;
    pthread_sigmask(SIG_BLOCK, nullptr, &search.blockedSignals);
    // A run without checks makes no attempts. Nor does the explanation of an infeasible model.
    if ((search.attempt = run.attempt)) {
      search.needs = run.needs;
      search.attempt->searched = true;
      search.partial = search.attempt->boxed || run.solves > 1;
      search.plan.stock = search.attempt->stock;
      // The log, the callbacks and the time limit all go by this clock.
      mip.timer_.clock_time[0] += search.attempt->history.seconds;
    } else {
      search.plan.stock = true;
    }
    vpc::view(*mip.model_, &search.plan.given);
    search.plan.time_limit = &mip.options_mip_->time_limit;
    search.plan.seconds = mip.timer_.read();
    search.plan.threads = highs::parallel::num_threads();
    search.workers.resize(mip.getMaxNumWorkers());
    vpcSearchBegins(&search.plan);
    vpc::enrol(search);
  }
  ~Registration() {
    vpcSearchEnds(search.plan.go, search.top->mipdata_ ? search.top->mipdata_->num_nodes : 0);
    vpc::withdraw(search);
  }
};

// Restores what HiGHS expects after new cuts: a propagated domain and a solved LP.
Status resolve(const Site& site) {
  site.worker.getGlobalDomain().propagate();
  if (!site.worker.getGlobalDomain().infeasible()) site.domain.propagate();
  if (site.domain.infeasible() || site.worker.getGlobalDomain().infeasible()) {
    site.domain.clearChangedCols();
    return Status::kInfeasible;
  }
  return site.lp.resolveLp(&site.domain);
}

// Branches by the pseudocosts alone.
template <class Branch>
NodeResult withoutProbing(HighsPseudocost& costs, Branch branch) {
  const HighsInt reliable = costs.getMinReliable();
  costs.setMinReliable(0);
  const NodeResult result = branch();
  costs.setMinReliable(reliable);
  return result;
}

// After the root's own cuts and heuristics the LP has stalled and an incumbent
// is usually known: the best moment for costly cuts.
void separateAtRootEnd(const Site& site) {
  HighsMipSolverData& data = site.data();
  for (int round = 0; round < kMaxRounds && !data.checkLimits(); round++) {
    const double incumbent = data.upper_bound, bound = data.lower_bound;
    if (callGo(site, VPC_ROOT_END) == 0 && data.upper_bound == incumbent && data.lower_bound == bound) break;
    const bool moreRounds = vpc::requests.rounds;
    // The root is queued anew with its new bound. A cleared queue forgets the optimality
    // limit, and would then hand out for ever a node that the search refuses.
    data.nodequeue.clear();
    data.nodequeue.setOptimalityLimit(data.optimality_limit);
    Status status = data.evaluateRootLp(site.worker);
    if (moreRounds) status = vpc::followUp(site, status, bound);
    if (status == Status::kInfeasible || status == Status::kUnbounded) return;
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

// Offers Go a sub-MIP, and ends it if Go is done with it. Those of parallel workers are
// left alone, as they would have to wait for each other.
bool takenOver(HighsMipWorker& worker, HighsLpRelaxation& lp, HighsDomain& domain) {
  const HighsMipSolver& mip = *std::exchange(unoffered, nullptr);
  HighsMipSolverData& data = *mip.mipdata_;
  Search* search = searchOf(mip);
  if (!search || !search->plan.sub_mips || &domain != &data.getDomain() || search->top->mipdata_->parallelLockActive()) return false;
  const int verdict = vpc::callGo({worker, lp, domain, *search}, VPC_SUB_MIP);
  if (verdict == VPC_LEFT_OPEN) return false;
  // HiGHS sizes its next sub-MIPs by these. It tries again at once after one that a single node refutes.
  if (verdict == VPC_SAMPLED) data.mipsolver.modelstatus_ = HighsModelStatus::kSolutionLimit;
  data.num_nodes += 2;
  // The root ends as it does when propagation empties it.
  const auto [j, value] = lp.getFractionalIntegers().front();
  if (!domain.infeasible()) domain.changeBound(HighsBoundType::kUpper, j, std::floor(value), HighsDomain::Reason::unspecified());
  if (!domain.infeasible()) domain.changeBound(HighsBoundType::kLower, j, std::floor(value) + 1, HighsDomain::Reason::unspecified());
  return true;
}

}  // namespace

void HighsMipSolver::run() {
  static const auto run = original<void(HighsMipSolver*)>(kSearch);
  if (vpc::inspected(*this, run)) return;
  if (vpc::mismatchedClass()) return run(this);
  trusted = true;
  if (submip) {
    const vpc::Scoped<const HighsMipSolver*> fresh(unoffered, this);
    run(this);
    if (Search* search = searchOf(*this); search && search->needs.lazy) {
      std::lock_guard turn(search->turn);
      vpcSubMipEnds(search->plan.go, vpc::spaceOf(*mipdata_));
    }
    return;
  }
  // A callback may solve another model on this thread.
  if (!vpc::running || options_mip_ != &vpc::running->highs.getOptions()) return run(this);
  Registration registration(*vpc::running, *this);
  Search& search = registration.search;
  HighsLp tamed;
  if (search.needs.checks) {
    vpc::restoreSemiBounds(search, vpc::writable(vpc::running->highs.getLp()));
    vpc::checkStart(search, *this);
    vpc::tame(search, *this, tamed);
  }
  {
    // On two cores, a second worker gains less than a rival that has a core to itself. Under lazy constraints it has none.
    std::string& parallel = vpc::writable(*options_mip_).parallel;
    const bool halved = search.plan.rivalled && !search.needs.lazy && search.plan.threads == 2 && parallel == kHighsChooseString;
    const vpc::Scoped<std::string> single(parallel, halved ? kHighsOffString : parallel);
    if (halved) search.workers.resize(1);
    run(this);
  }
  if (search.stop() != VPC_FAILED) return;
  // Solutions were turned away unchecked, so the search has proved nothing.
  modelstatus_ = HighsModelStatus::kInterrupt;
  dual_bound_ = -kHighsInf * static_cast<int>(orig_model_->sense_);
  gap_ = kHighsInf;
}

void HighsMipSolver::cleanupSolve() {
  static const auto finish = original<void(HighsMipSolver*)>(kEnd);
  Search* search = served(*this);
  if (!search || !search->needs.checks) return finish(this);
  vpc::conclude(*search, *this);
  // The report of a search that is made again would be taken for the result.
  const vpc::Overridden<bool> silent(vpc::writable(*options_mip_).output_flag, options_mip_->output_flag && !search->attempt->again);
  const vpc::WholeSolve whole(*search, *mipdata_);
  finish(this);
}

void HighsMipSolverData::evaluateRootNode(HighsMipWorker& worker) {
  static const auto evaluate = original<void(HighsMipSolverData*, HighsMipWorker&)>(kRoot);
  // Scaling a column can take its cost to what the LP holds for infinite. It would then solve another problem.
  if (const Search* search = searchOf(mipsolver); search && (search->plan.separates || search->needs.lazy))
    getLp().getLpSolver().setOptionValue("infinite_cost", kHighsInf);
  Search* search = served(mipsolver);
  bool unused = false;
  const vpc::Scoped<bool> atRoot(search ? search->atRoot : unused, true);
  {
    const vpc::SymmetryWatch watch(*this, searchOf(mipsolver));
    // A rival has the spare core, and often ends the solve before symmetries are of use.
    const bool deferred = search && search->plan.rivalled && std::exchange(detectSymmetries, false);
    evaluate(this, worker);
    if (deferred && !nodequeue.empty() && !checkLimits()) vpc::detectSymmetriesNow(*this);
  }
  if (!search) return;
  if (search->plan.separates && !nodequeue.empty()) separateAtRootEnd({worker, getLp(), getDomain(), *search});
  if (num_nodes_before_run > 0) return;  // A restart from the tree is no longer the root.
  vpc::reportRootBound(*search, std::min(lower_bound, upper_bound) + mipsolver.model_->offset_);
}

HighsInt HighsSeparation::separationRound(HighsDomain& domain, Status& status) {
  if (!trusted) return vpc::ownRound(*this, domain, status);
  if (&mipworker_.getMipSolver() == unoffered && takenOver(mipworker_, *lp, domain)) {
    status = Status::kInfeasible;
    return 0;
  }
  Search* search = served(mipworker_.getMipSolver());
  if (!search || !search->plan.separates) return vpc::ownRound(*this, domain, status);
  const Site site{mipworker_, *lp, domain, *search};
  const bool atRoot = &domain == &site.data().getDomain();
  if (atRoot && search->plan.accompanied) {
    callGo(site, VPC_BEFORE_ROUND);
    search->rootShown = true, search->nextPause = 0;
    if (vpc::pause(*search, site.data())) return 0;
  }
  const HighsInt own = vpc::ownRound(*this, domain, status);
  if (!HighsLpRelaxation::scaledOptimal(status)) return own;
  const int ours = callGo(site, atRoot ? VPC_ROOT_ROUND : VPC_TREE_ROUND);
  if (ours > 0) status = resolve(site);
  return own + ours;
}

NodeResult HighsSearch::branch() {
  static const auto branch = original<NodeResult(HighsSearch*)>(kBranch);
  const vpc::Scoped<HighsMipWorker*> here(vpc::branching, &mipworker);
  const vpc::Scoped<int> fresh(choices, 0);
  Search* search = served(mipsolver);
  if (Search* any = searchOf(mipsolver)) vpc::chargeBranching(*any, *lp);
  if (!search || inheuristic) return branch(this);
  const Site site{mipworker, *lp, localdom, *search};
  for (int round = 0; search->plan.every_node && localdom.getBranchDepth() > 0 && round < kMaxRounds; round++) {
    const double cutoff = site.cutoff();
    if (callGo(site, VPC_NODE) == 0 && site.cutoff() == cutoff) break;
    if (const NodeResult result = evaluateNode(); result != NodeResult::kOpen) return result;
  }
  // The node's solution may have been rejected without its rows, and branching could then drop it.
  if (search->needs.lazy && search->stop()) {
    vpc::setAside(*this);
    return NodeResult::kBoundExceeding;
  }
  if (!search->plan.prunes) return branch(this);
  if (!callGo(site, VPC_BRANCHING)) return vpc::requests.noProbing ? withoutProbing(pseudocost, [&] { return branch(this); }) : branch(this);
  // The queue discards the node, but keeps its bound if that is within the optimality gap.
  double& bound = nodestack.back().lower_bound;
  bound = std::max(bound, nextObjective(site.data(), site.target()));
  if (bound < getCutoffBound()) {
    vpc::setAside(*this);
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
  const bool steered = search && search->needs.steers && !search->plan.stock && !inheuristic;
  if (steered && vpc::callGo({mipworker, *lp, localdom, *search}, VPC_CHOICE)) return 0;
  // HiGHS chooses again after each probe that moves a bound. With unbounded integers that may have no end, and a worker polls nothing.
  if (search && (search->stop() || (steered && ++choices > kMostChoices))) return 0;
  return select(this, iterations, downBound, upBound);
}

bool HighsMipSolverData::checkLimits(int64_t nodeOffset) const {
  static const auto check = original<bool(const HighsMipSolverData*, int64_t)>(kLimits);
  Search* search = searchOf(mipsolver);
  if (search && !search->top->mipdata_->parallelLockActive()) search->restingWork = search->work;
  if (search && vpc::pause(*search, *this)) return true;
  if (search && search->needs.checks && !mipsolver.submip) vpc::abandonIfFutile(*search, *this);
  // HiGHS polls for an interrupt only outside sub-MIPs, which can run for minutes.
  if (search && (search->stopped || search->stop())) {
    if (mipsolver.modelstatus_ == HighsModelStatus::kNotset) mipsolver.modelstatus_ = HighsModelStatus::kInterrupt;
    return true;
  }
  if (search && mipsolver.modelstatus_ == HighsModelStatus::kSolveError) return true;  // See redcost.cpp.
  return check(this, nodeOffset);
}
