// Lets our exact search go on where one of HiGHS's has ended, under the same limits, log and callbacks.
#pragma once

#include "../state/site.hpp"
#include "incumbents.hpp"

namespace vpc {

struct Confirmation {
  Search& search;
  HighsMipSolver& mip;
  HighsMipSolverData& data;
  const bool unlimited;  // Only then do its nodes count against HiGHS's limits.
  const int64_t earlierNodes = search.ownNodes;
  std::vector<double> solution{};
  std::exception_ptr thrown = nullptr;

  // Makes the exact search's solution the incumbent.
  void take() {
    const double before = data.upper_bound;
    search.attempt->history.best = solution;
    setSolution(mip, solution);
    data.upper_bound = objectiveOf(search.model(), solution);
    if (solution.empty() || std::abs(data.upper_bound - before) <= noiseAt(search, solution)) return;
    data.numImprovingSols++;
    mip.callback_->clearHighsCallbackOutput();
    mip.callback_->data_out.mip_solution = solution;
    if (mip.callback_->user_callback) data.interruptFromCallbackWithData(kCallbackMipSolution, mip.solution_objective_, "Feasible solution");
    data.saveReportMipSolution(-kHighsInf);
    data.printDisplayLine(kSolutionSourceHeuristic);
  }

  bool offer(const std::vector<double>& x) {
    if (!meets(search.model(), x, search.tolerance()) || !accepted(search, 0, x)) return false;
    if (objectiveOf(search.model(), x) < objectiveOf(search.model(), solution)) solution = x;
    if (objectiveOf(search.model(), solution) < data.upper_bound) take();
    return true;
  }

  bool mustStop() {
    const int64_t uncounted = unlimited ? search.ownNodes - earlierNodes : 0;
    HighsOptions& options = writable(*mip.options_mip_);
    // HiGHS's own search has ended within these, if only just.
    const Overridden<HighsInt> leaves(options.mip_max_leaves, unlimited ? options.mip_max_leaves : kHighsIInf);
    return data.checkLimits(unlimited ? uncounted : -data.num_nodes - 1);
  }
};

Confirmation& confirmationOf(vpc_task* task) { return *static_cast<Confirmation*>(task->confirmation); }

// Runs our exact search for so much work, from the solver's solution, and returns one of the VPC_… endings of vpc_task.
// It leaves the solver with the better solution, or with its own if it has finished, and with its bound.
int confirm(Search& search, HighsMipSolver& mip, int64_t work) {
  Confirmation confirmation{search, mip, *mip.mipdata_, work == INT64_MAX};
  const std::vector<double> start = mip.solution_;
  const HighsOptions& options = *mip.options_mip_;
  vpc_task task{{}, search.attempt->history.written, start.empty() ? nullptr : start.data(), search.tolerance(), options.mip_abs_gap,
                options.mip_rel_gap, work, &confirmation};
  view(search.model(), &task.model);
  confirmation.data.lower_bound = -kHighsInf;
  const Scoped<bool> busy(separating, true);
  const int ending = vpcConfirm(search.go, &task);
  if (confirmation.thrown) std::rethrow_exception(confirmation.thrown);
  // A better solution of HiGHS's has then owed its lead to the tolerance.
  if (ending == VPC_FINISHED) confirmation.take();
  return ending;
}

}  // namespace vpc

int vpc_task_offer(vpc_task* task, const double* x) {
  Confirmation& c = confirmationOf(task);
  bool passed = false;
  callingBack(c, [&] { passed = c.offer({x, x + task->model.columns}); });
  return passed;
}

void vpc_task_show(vpc_task* task, double bound, int64_t nodes) {
  Confirmation& c = confirmationOf(task);
  const HighsLp& model = c.search.model();
  c.data.lower_bound = std::max(c.data.lower_bound, bound + model.offset_ * static_cast<int>(model.sense_));
  c.search.ownNodes = c.earlierNodes + nodes;
  callingBack(c, [&] { c.data.printDisplayLine(); });
}

int vpc_task_must_stop(vpc_task* task) {
  Confirmation& c = confirmationOf(task);
  bool stop = true;
  callingBack(c, [&] { stop = c.mustStop(); });
  return stop;
}
