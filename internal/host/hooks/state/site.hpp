// A place in a search from which Go is called.
#pragma once

#include <pthread.h>

#include "search.hpp"

namespace vpc {

struct Site {
  HighsMipWorker& worker;
  HighsLpRelaxation& lp;
  HighsDomain& domain;
  Search& search;
  // An exception cannot unwind through Go, so it waits here until Go has returned.
  std::exception_ptr thrown = nullptr;
  vpc_rows rows{};
  bool wantsRounds = false;   // Go has asked for more of HiGHS's own.
  bool mayTakeProbing = false, noProbing = false;  // Go may do the strong branching, and has.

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

template <class Call>
Site& siteOf(Call* call) { return *static_cast<Site*>(call->site); }

// The site from which this thread has called Go.
thread_local Site* current = nullptr;

bool isCallingGo(const Search& search) { return current && &current->search == &search; }

// Makes a call of Go. Parallel workers take turns.
template <class Function, class Call>
auto inGo(Site& site, Function function, Call* call) {
  std::lock_guard turn(site.search.turn);
  const Scoped<Site*> here(current, &site);
  const Scoped<bool> busy(separating, true);
  const auto result = function(site.search.go, call);
  if (site.thrown) std::rethrow_exception(site.thrown);
  return result;
}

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

// Polls HiGHS's limits from such a call. Parallel workers leave them to the main thread, as HiGHS's own do.
bool mustStop(Site& site) {
  const HighsMipSolverData& top = *site.search.top->mipdata_;
  if (!site.search.stopped && !top.parallelLockActive()) callingBack(site, [&] { site.search.stopped = top.checkLimits(); });
  return site.search.stopped || site.thrown;
}

}  // namespace vpc

int vpc_must_stop(uintptr_t run) { return current && current->search.go == run && mustStop(*current); }

void vpc_log(uintptr_t run, const char* line) {
  if (!current || current->search.go != run) return;
  callingBack(*current, [&] { highsLogUser(current->search.top->options_mip_->log_options, HighsLogType::kInfo, "%s", line); });
}
