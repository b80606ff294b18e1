// The MIP searches that Go knows of.
#pragma once

#include <signal.h>

#include "../../binding/library.hpp"
#include "run.hpp"

namespace vpc {

// One top-level MIP solve. Its sub-MIPs share its HighsCallback.
struct Search {
  const HighsMipSolver* top = nullptr;
  uintptr_t go = 0;  // The handle of Go's run.
  vpc_search shared{};
  vpc_plan plan{};
  vpc_needs needs{};
  Attempt* attempt = nullptr;  // If it needs checks.
  // A limit has been seen. HiGHS's interrupt callback may say so only once.
  std::atomic<bool> stopped{false};
  std::atomic<double> dualBound{-kHighsInf};  // What Go has proved, with the offset, which a restart changes.
  sigset_t blockedSignals{};     // By the program, in the thread that solves.
  double rootBound = kHighsInf;  // With the offset.
  double settledBound = -kHighsInf;  // HiGHS's own, with the offset, when it last showed one that holds.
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

  // For a race.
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
  // Whether lazy rows enter the search as it goes.
  bool takesLateRows() const { return needs.lazy && !attempt->stock; }
  // How many of the known lazy rows it takes to reject each solution that has been.
  int neededRows() const { return needs.lazy ? vpcNeededRows(go) : 0; }

  void charge(double amount) { work += int64_t(std::max(0.0, amount)); }
  int stop() const { return __atomic_load_n(&shared.stop, __ATOMIC_RELAXED); }
  // Whether an interrupt or the time limit has come. Any thread may ask.
  bool isOver() const { return stopped || stop() || (*shared.time_limit < kHighsInf && top->timer_.read() >= *shared.time_limit); }
  int offers() const { return __atomic_load_n(&shared.offers, __ATOMIC_RELAXED); }
};

// There is no search before the layouts have been found right. Until then a hook reads no member that leads to another.
std::atomic<bool> trusted{false};

// The worker whose node this thread is branching on.
thread_local HighsMipWorker* branching = nullptr;

std::shared_mutex searchesLock;
std::map<const HighsCallback*, Search*> searches;

void enrol(Search& search) {
  std::unique_lock lock(searchesLock);
  searches[search.top->callback_] = &search;
}

void withdraw(Search& search) {
  std::unique_lock lock(searchesLock);
  searches.erase(search.top->callback_);
}

// Returns the search that a solver or sub-MIP belongs to, if Go knows of it.
Search* searchOf(const HighsMipSolver& mip) {
  if (!trusted) return nullptr;
  std::shared_lock lock(searchesLock);
  auto found = searches.find(mip.callback_);
  return found == searches.end() ? nullptr : found->second;
}

// Returns the search if separators are to be called from this solver.
Search* served(const HighsMipSolver& mip) {
  Search* search = searchOf(mip);
  return search && !mip.submip ? search : nullptr;
}

// Go's name for the columns of a solver or sub-MIP. A sub-MIP knows its parent by this table.
inline uintptr_t spaceOf(const HighsMipSolverData& data) { return reinterpret_cast<uintptr_t>(&data.cliquetable); }

// The least objective that a solution can have if none has at most the given one.
inline double nextObjective(const HighsMipSolverData& data, double objective) {
  const double next = std::nextafter(objective, kHighsInf), scale = data.objectiveFunction.integralScale();
  return data.objectiveFunction.isIntegral() ? std::max(next, (std::floor(objective * scale) + 1) / scale) : next;
}

}  // namespace vpc
