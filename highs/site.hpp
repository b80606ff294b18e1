// A MIP solve, and a place in it from which Go is called: what hooks.cpp and node.cpp share.
#pragma once

#include <exception>
#include <map>
#include <mutex>

#include "shim.hpp"
#include "versions.hpp"

namespace vpc {

// One top-level MIP solve. Its sub-MIPs share its HighsCallback.
struct Search {
  vpc_plan plan{};
  const vpc_solver* owner = nullptr;
  // A limit has been seen. HiGHS's interrupt callback may say so only once.
  std::atomic<bool> stopped{false};
  bool changed = false;            // Go has added a cut or offered a solution.
  const char* mismatch = nullptr;  // The class whose layout is not that of our headers.
  std::mutex turn;                 // Parallel workers call Go one at a time.
  std::map<int, std::pair<int64_t, int>> rounds;  // By worker: its last node, and the rounds there.
};

struct Site {
  HighsMipWorker& worker;
  HighsLpRelaxation& lp;
  HighsDomain& domain;
  Search& search;
  // An exception cannot unwind through Go, so it waits here until Go has returned.
  std::exception_ptr thrown = nullptr;

  HighsMipSolverData& data() const { return *worker.getMipSolver().mipdata_; }
  double cutoff() const { return data().parallelLockActive() ? worker.upper_limit : data().upper_limit; }
  double target() const {
    return std::min(cutoff(), data().parallelLockActive() ? worker.optimality_limit : data().optimality_limit);
  }
};

// Describes the site to Go, and returns Go's count of applied cuts or its verdict on the node.
int callGo(Site site, int place);

// Makes the final solution's integers exact, if its other columns depend on their error.
void polish(HighsMipSolver&);

}  // namespace vpc
