// A MIP solve, and a place in it from which Go is called: what the hooks share.
#pragma once

#include <pthread.h>
#include <signal.h>

#include <exception>
#include <map>
#include <mutex>

#include "shim.hpp"
#include "symbols.h"
#include "versions.hpp"

namespace vpc {

// One top-level MIP solve. Its sub-MIPs share its HighsCallback.
struct Search {
  const HighsMipSolver* top = nullptr;
  vpc_plan plan{};
  vpc_needs needs{};
  Attempt* attempt = nullptr;  // If it needs checks.
  // A limit has been seen. HiGHS's interrupt callback may say so only once.
  std::atomic<bool> stopped{false};
  std::atomic<double> dualBound{-kHighsInf};  // What Go has proved, with the offset, which a restart changes.
  sigset_t blockedSignals{};     // By the program, in the thread that solves.
  double rootBound = kHighsInf;  // With the offset.
  int64_t ownNodes = 0;          // Of our trees for the whole problem.
  std::recursive_mutex turn;         // Parallel workers call users' code one at a time.
  // For lazy callbacks. A search that completes a start, or has bounds of ours, covers only a part of the model.
  bool partial = false;
  std::atomic<double> shownBound{-kHighsInf};  // With the offset.

  // What belongs to one of HiGHS's workers.
  struct Worker {
    std::pair<int64_t, int> rounds[2]{{-1, 0}, {-1, 0}};  // At dives and at other nodes: the last node, and the rounds there.
  };
  std::vector<Worker> workers;

  // See clock.hpp. Parallel workers add to it in any order, so they read what it was when they last rested.
  std::atomic<int64_t> work{0};
  int64_t restingWork = 0;

  // For a companion.
  bool atRoot = false, rootShown = false;
  // From a presolve to the first LP. HiGHS would go on with half of its set-up if told to end there without a status.
  bool settingUp = false;
  bool urgent = false, finished = false;  // It can end the solve, and it has.
  int64_t nextPause = 0;
  std::map<int, presolve::HighsPostsolveStack> earlierModels;  // By their restarts.

  // The model before presolve. The solver's own pointer leads elsewhere while it adopts a solution.
  const HighsLp* given = nullptr;
  const HighsLp& model() const { return *given; }
  double tolerance() const { return attempt->history.tolerance; }
  // How many of the known lazy rows it takes to reject each solution that has been.
  int neededRows() const { return needs.lazy ? vpcNeededRows(plan.go) : 0; }

  void charge(double amount) { work += int64_t(std::max(0.0, amount)); }
  int stop() const { return __atomic_load_n(&plan.stop, __ATOMIC_RELAXED); }
  // Whether an interrupt or the time limit has come. Any thread may ask.
  bool isOver() const { return stopped || stop() || (*plan.time_limit < kHighsInf && top->timer_.read() >= *plan.time_limit); }
  int offers() const { return __atomic_load_n(&plan.offers, __ATOMIC_RELAXED); }
};

// There is no search before the layouts have been found right. Until then a hook reads no member that leads to another.
extern std::atomic<bool> trusted;

// A search is known between these two.
void enrol(Search&);
void withdraw(Search&);

// Returns the search that a solver or sub-MIP belongs to, if Go knows of it.
Search* searchOf(const HighsMipSolver&);

// Go's name for the columns of a solver or sub-MIP. A sub-MIP knows its parent by this table.
inline uintptr_t spaceOf(const HighsMipSolverData& data) { return reinterpret_cast<uintptr_t>(&data.cliquetable); }

template <class Signature>
Signature* original(int hook) {
  return reinterpret_cast<Signature*>(original(vpc_hook_names[hook]));
}

// The worker whose node this thread is branching on.
extern thread_local HighsMipWorker* branching;

struct Site {
  HighsMipWorker& worker;
  HighsLpRelaxation& lp;
  HighsDomain& domain;
  Search& search;
  // An exception cannot unwind through Go, so it waits here until Go has returned.
  std::exception_ptr thrown = nullptr;
  vpc_rows rows{};

  HighsMipSolverData& data() const { return *worker.getMipSolver().mipdata_; }
  int number() const {
    int number = 0;
    while (&data().workers[number] != &worker) number++;
    return number;
  }
  double cutoff() const { return data().parallelLockActive() ? worker.upper_limit : data().upper_limit; }
  double target() const {
    return std::min(cutoff(), data().parallelLockActive() ? worker.optimality_limit : data().optimality_limit);
  }
};

// The least objective that a solution can have if none has at most the given one.
inline double nextObjective(const HighsMipSolverData& data, double objective) {
  const double next = std::nextafter(objective, kHighsInf), scale = data.objectiveFunction.integralScale();
  return data.objectiveFunction.isIntegral() ? std::max(next, (std::floor(objective * scale) + 1) / scale) : next;
}

// What Go has asked for in this thread's last call, beside its result.
struct Requests {
  bool rounds = false;     // More of HiGHS's own, at the root.
  bool noProbing = false;  // No strong branching at this node.
};
extern thread_local Requests requests;

// Describes the site to Go, and returns Go's count of applied cuts or its verdict on the node.
int callGo(Site site, int place);

// The same for a node that is described already.
int enterGo(Site&, vpc_node&);

// Whether this thread is in such a call from that search.
bool isCallingGo(const Search&);

// Polls HiGHS's limits from such a call.
bool mustStop(Site&);

// Runs code of HiGHS's on behalf of Go. It, or a callback of HiGHS's user, may throw.
template <class Place, class F>
int deferringExceptions(Place& site, F call) {
  if (site.thrown) return -1;
  try {
    call();
    return 0;
  } catch (...) {
    site.thrown = std::current_exception();
    return -1;
  }
}

// The same for code that may call those callbacks. The engine blocks signals while a thread is in Go, and a
// program that a callback starts would inherit that.
template <class Place, class F>
int callingBack(Place& site, F call) {
  if (!site.search.top->callback_->user_callback) return deferringExceptions(site, call);
  sigset_t inGo;
  pthread_sigmask(SIG_SETMASK, &site.search.blockedSignals, &inGo);
  const int result = deferringExceptions(site, call);
  pthread_sigmask(SIG_SETMASK, &inGo, nullptr);
  return result;
}

// Lets the companion hand over its findings, if that is due. Returns whether the solver or sub-MIP should end.
bool pause(Search&, const HighsMipSolverData&);

// One round of HiGHS's own separators. Returns its count of cuts and bound changes.
HighsInt ownRound(HighsSeparation&, HighsDomain&, HighsLpRelaxation::Status&);

// Runs such rounds at the root, while each adds a share to the gain since the given bound.
HighsLpRelaxation::Status followUp(const Site&, HighsLpRelaxation::Status, double since);

// Empties rows into the LP and the worker's pool, and returns how many entered. Unless they are
// forced in, the pool turns away those that are nearly parallel to one of its own.
struct Entry {
  bool force, extractCliques;
  uint8_t* marks = nullptr;  // If given, it gets a 1 for each row that enters.
};
int addRows(HighsMipWorker&, HighsLpRelaxation&, vpc_rows&, Entry);

// Whether the lazy callbacks, if there are any, accept a point of a space, or of the model for 0.
bool accepted(Search&, uintptr_t space, const std::vector<double>& x);

// Tells Go of the bound at the end of the root, which has the offset.
void reportRootBound(Search&, double bound);

// For the length of a scope, HiGHS's own counts and bound are those of the whole solve, for its log and its callbacks.
class WholeSolve {
 public:
  WholeSolve(Search&, HighsMipSolverData&);

 private:
  Scoped<const Search*> shown_;
  Scoped<double> bound_;
  Scoped<int64_t> nodes_, iterations_;
};

}  // namespace vpc
