// What HiGHS's log and callbacks show of a solve: not only its own search, but ours, and those before it.
#pragma once

#include "../state/search.hpp"

namespace vpc {

// The search that this thread is showing whole. A log line also calls the callbacks.
thread_local const Search* shown = nullptr;

// A worker prunes with its own solutions, so the bound of the open nodes may pass one that still waits.
bool isBoundPremature(const HighsMipSolverData& data) {
  const auto waits = [](const HighsMipWorker& worker) { return !worker.solutions_.empty(); };
  return kRaisesBoundEarly && !data.parallelLockActive() && std::any_of(data.workers.begin(), data.workers.end(), waits);
}

double boundOf(Search& search, const HighsMipSolverData& data) {
  const double offset = data.mipsolver.model_->offset_;
  const double highs = isBoundPremature(data) ? search.settledBound - offset : data.lower_bound;
  search.settledBound = highs + offset;
  const double proved = std::max(highs, std::min(data.upper_bound, search.dualBound - offset));
  return std::min(proved, search.attempt->lostBound - offset);
}

// A limit on nodes counts HiGHS's alone, and the count then agrees with it.
int64_t otherNodes(const Search& search) {
  const Counts& earlier = search.attempt->history.spent;
  return earlier.nodes + (search.top->options_mip_->mip_max_nodes == kHighsIInf ? earlier.ownNodes + search.ownNodes : 0);
}

// For the length of a scope, HiGHS's own counts and bound are those of the whole solve, for its log and its callbacks.
class WholeSolve {
 public:
  WholeSolve(Search&, HighsMipSolverData&);

 private:
  Scoped<const Search*> shown_;
  Scoped<double> bound_;
  Scoped<int64_t> nodes_, iterations_;
  Scoped<HighsCDouble> explored_;  // HiGHS adds its last dive to a tree that our solver has finished.
};

WholeSolve::WholeSolve(Search& search, HighsMipSolverData& data)
    : shown_(shown, &search),
      bound_(data.lower_bound, boundOf(search, data)),
      nodes_(data.num_nodes, data.num_nodes + otherNodes(search)),
      iterations_(data.total_lp_iterations, data.total_lp_iterations + search.attempt->history.spent.iterations),
      explored_(data.pruned_treeweight, std::min(1.0, double(data.pruned_treeweight))) {}

// Tells Go of the bound at the end of the root, which has the offset.
void reportRootBound(Search& search, double bound) {
  const HighsOptions& options = *search.top->options_mip_;
  search.rootBound = bound;
  vpcRootEnds(search.go, std::ldexp(bound, -options.user_bound_scale - options.user_objective_scale) * static_cast<int>(search.model().sense_));
}

// Our solver can close the whole gap in one step, after which HiGHS polls no more. Nothing is left to interrupt.
void showEnd(const HighsMipSolverData& data) {
  HighsCallback& callback = *data.mipsolver.callback_;
  if (!callback.user_callback) return;
  const Scoped<bool> asked(callback.data_in.user_interrupt, false);
  callback.clearHighsCallbackOutput();
  data.interruptFromCallbackWithData(kCallbackMipInterrupt, data.mipsolver.solution_objective_, "MIP check limits");
}

template <class Show>
void showWhole(const HighsMipSolverData& data, Show show) {
  Search* search = data.mipsolver.submip ? nullptr : searchOf(data.mipsolver);
  if (!search || !search->needs.checks || shown == search) return show();
  const WholeSolve whole(*search, writable(data));
  show();
}

}  // namespace vpc

void HighsMipSolverData::printDisplayLine(const int source) {
  static const auto print = original<void(HighsMipSolverData*, int)>(kDisplay);
  showWhole(*this, [&] { print(this, source); });
}

void HighsMipSolverData::setCallbackDataOut(const double objective) const {
  static const auto set = original<void(const HighsMipSolverData*, double)>(kCallbackData);
  showWhole(*this, [&] { set(this, objective); });
}
