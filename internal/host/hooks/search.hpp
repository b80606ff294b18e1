// The members of a search's life, from its start through its root and its rounds to its end.
#pragma once

#include "check/semi.hpp"
#include "check/verdict.hpp"
#include "guard/layout.hpp"
#include "nodes/rounds.hpp"
#include "nodes/submips.hpp"
#include "race/pause.hpp"
#include "stalls/symmetry.hpp"

namespace vpc {

// Tells Go of a run's search for the length of a scope.
class Registration {
 public:
  Search search;

  Registration(const Run& run, const HighsMipSolver& mip) {
    search.top = &mip, search.given = mip.orig_model_;
    search.go = run.go;
    pthread_sigmask(SIG_BLOCK, nullptr, &search.blockedSignals);
    // A run without checks makes no attempts. Nor does the explanation of an infeasible model.
    if ((search.attempt = run.attempt)) {
      search.needs = run.needs;
      search.attempt->searched = true;
      search.partial = search.attempt->boxed || run.solves > 1 || run.partial;
      search.shared.stock = search.attempt->stock;
      // The log, the callbacks and the time limit all go by this clock.
      mip.timer_.clock_time[0] += search.attempt->history.seconds;
    } else {
      search.shared.stock = true;
    }
    view(*mip.model_, &search.shared.given);
    search.shared.time_limit = &mip.options_mip_->time_limit;
    search.shared.seconds = mip.timer_.read();
    search.shared.threads = highs::parallel::num_threads();
    search.workers.resize(mip.getMaxNumWorkers());
    search.plan = vpcSearchBegins(search.go, &search.shared);
    enrol(search);
  }
  ~Registration() {
    vpcSearchEnds(search.go, search.top->mipdata_ ? search.top->mipdata_->num_nodes : 0);
    withdraw(search);
  }
};

}  // namespace vpc

void HighsMipSolver::run() {
  static const auto run = original<void(HighsMipSolver*)>(kSearch);
  if (inspected(*this, run)) return;
  if (mismatchedClass()) return run(this);
  trusted = true;
  if (submip) {
    const Scoped<const HighsMipSolver*> fresh(unoffered, this);
    run(this);
    if (Search* search = searchOf(*this); search && search->needs.lazy) {
      std::lock_guard turn(search->turn);
      vpcSubMipEnds(search->go, spaceOf(*mipdata_));
    }
    return;
  }
  // A callback may solve another model on this thread.
  if (!running || options_mip_ != &running->highs.getOptions()) return run(this);
  Registration registration(*running, *this);
  Search& search = registration.search;
  HighsLp tamed;
  if (search.needs.checks) {
    restoreSemiBounds(search, writable(running->highs.getLp()));
    checkStart(search, *this);
    tame(search, *this, tamed);
    roundIntegerBounds(search, *this, tamed);
  }
  {
    std::string& parallel = writable(*options_mip_).parallel;
    const bool alone = search.plan.one_worker && parallel == kHighsChooseString;
    const Scoped<std::string> single(parallel, alone ? kHighsOffString : parallel);
    if (alone) search.workers.resize(1);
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
  pauseAtTimeLimit(*search);
  conclude(*search, *this);
  // The report of a search that is made again would be taken for the result.
  const Overridden<bool> silent(writable(*options_mip_).output_flag, options_mip_->output_flag && !search->attempt->again);
  const WholeSolve whole(*search, *mipdata_);
  if (search->finished && !search->attempt->again && modelstatus_ == HighsModelStatus::kNotset) showEnd(*mipdata_);
  finish(this);
}

void HighsMipSolverData::evaluateRootNode(HighsMipWorker& worker) {
  static const auto evaluate = original<void(HighsMipSolverData*, HighsMipWorker&)>(kRoot);
  // Scaling a column can take its cost to what the LP holds for infinite. It would then solve another problem.
  if (const Search* search = searchOf(mipsolver); search && (search->plan.separates || search->needs.lazy))
    getLp().getLpSolver().setOptionValue("infinite_cost", kHighsInf);
  Search* search = served(mipsolver);
  bool unused = false;
  const Scoped<bool> atRoot(search ? search->atRoot : unused, true);
  {
    const SymmetryWatch watch(*this, searchOf(mipsolver));
    const bool deferred = search && search->plan.late_symmetry && std::exchange(detectSymmetries, false);
    evaluate(this, worker);
    if (deferred && !nodequeue.empty() && !checkLimits()) detectSymmetriesNow(*this);
  }
  if (!search) return;
  Site site{worker, getLp(), getDomain(), *search};
  if (search->plan.separates && !nodequeue.empty()) separateAtRootEnd(site);
  if (num_nodes_before_run > 0) return;  // A restart from the tree is no longer the root.
  reportRootBound(*search, std::min(lower_bound, upper_bound) + mipsolver.model_->offset_);
}

HighsInt HighsSeparation::separationRound(HighsDomain& domain, LpStatus& status) {
  if (!trusted) return ownRound(*this, domain, status);
  if (&mipworker_.getMipSolver() == unoffered && takenOver(mipworker_, *lp, domain)) {
    status = LpStatus::kInfeasible;
    return 0;
  }
  Search* search = served(mipworker_.getMipSolver());
  if (!search || !search->plan.separates) return ownRound(*this, domain, status);
  Site site{mipworker_, *lp, domain, *search};
  const bool atRoot = &domain == &site.data().getDomain();
  if (atRoot && search->plan.pauses) {
    showRoot(site, false);
    search->rootShown = true, search->nextPause = 0;
    if (pause(*search, site.data())) return 0;
  }
  const HighsInt own = ownRound(*this, domain, status);
  if (!HighsLpRelaxation::scaledOptimal(status)) return own;
  const int ours = roundOfGo(site, atRoot ? VPC_ROOT_ROUND : VPC_DIVE_START);
  if (ours > 0) status = resolveAfterCuts(site);
  return own + ours;
}

bool HighsMipSolverData::checkLimits(int64_t nodeOffset) const {
  static const auto check = original<bool(const HighsMipSolverData*, int64_t)>(kLimits);
  Search* search = searchOf(mipsolver);
  if (probes) probes->charge();
  if (search && !search->top->mipdata_->parallelLockActive()) search->restingWork = search->work;
  if (search && pause(*search, *this)) return true;
  if (search && search->needs.checks && !mipsolver.submip) abandonIfFutile(*search, *this);
  // HiGHS polls for an interrupt only outside sub-MIPs, which can run for minutes.
  if (search && (search->stopped || search->stop())) {
    if (mipsolver.modelstatus_ == HighsModelStatus::kNotset) mipsolver.modelstatus_ = HighsModelStatus::kInterrupt;
    return true;
  }
  if (search && mipsolver.modelstatus_ == HighsModelStatus::kSolveError) return true;  // See redcost.hpp.
  return check(this, nodeOffset);
}
