// Shows the user's callbacks, saved solutions and file of solutions what the solve of a part finds, in the user's own columns.
#pragma once

#include "../check/point.hpp"
#include "lp_data/HighsModelUtils.h"

namespace vpc {

// Returns a point of the user's model in the columns of the present part. One that is incomplete leaves the rest open too.
std::vector<double> extended(uintptr_t go, std::vector<double> x, HighsInt columns) {
  const bool complete = std::all_of(x.begin(), x.end(), [](double value) { return std::isfinite(value); });
  x.resize(columns, kHighsUndefined);
  if (complete) vpcExtend(go, columns, x.data());
  return x;
}

double relativeGap(double objective, double bound) {
  if (objective == bound && std::isfinite(objective)) return 0;
  return objective == 0 || std::isinf(objective) ? kHighsInf : std::abs((objective - bound) / objective);
}

class Relay {
 public:
  std::vector<HighsObjectiveSolution> saved;
  int64_t improvements = 0;

  explicit Relay(const Run& run) : go_(run.go), user_(run.highs), o_(user_.getOptions()) {
    if (!o_.mip_improving_solution_file.empty()) file_.reset(fopen(o_.mip_improving_solution_file.c_str(), "w"));
  }

  // It must come before the solver gets its options, as HiGHS clears those of the log's callback.
  void attach(Highs& solver, const vpc_part& part, const Counts& spent, double seconds) {
    solver.setCallback([this, &solver, part, spent, seconds](int type, const std::string& message, const HighsCallbackOutput* out, HighsCallbackInput* in, void*) {
      HighsCallbackOutput& data = user_.callback_.data_out = *out;
      data.highs = &user_;
      data.running_time += seconds, data.mip_node_count += spent.nodes, data.mip_total_lp_iterations += spent.iterations;
      const bool isSolution = type == kCallbackMipSolution || type == kCallbackMipImprovingSolution;
      if (isSolution && !admits(type, part, data)) return;
      if (part.role != VPC_WHOLE) {
        data.mip_primal_bound = sense_ * shown_, data.mip_dual_bound = sense_ * std::min(part.bound, shown_);
        data.mip_gap = relativeGap(shown_, part.bound);
      }
      if (user_.callback_.user_callback && user_.callback_.active[type]) call(type, message, solver, in);
    });
    solver.callback_.active = user_.callback_.active;
    solver.callback_.active[kCallbackMipImprovingSolution] = true;
  }

 private:
  // Takes the further columns off a solution, and returns whether it is one to show.
  bool admits(int type, const vpc_part& part, HighsCallbackOutput& data) {
    std::vector<double>& x = data.mip_solution;
    if (part.role == VPC_FEASIBILITY || !vpcHolds(go_, x.size(), x.data())) return false;
    x.resize(user_.getNumCol());
    if (type == kCallbackMipSolution) return true;
    const double objective = objectiveOf(user_.getLp(), x);
    if (!(objective < shown_)) return false;
    shown_ = objective, improvements++;
    if (o_.mip_improving_solution_save) saved.push_back({sense_ * objective, x});
    if (file_) {
      writeLpObjective(file_.get(), o_.log_options, user_.getLp(), x);
      writePrimalSolution(file_.get(), o_.log_options, user_.getLp(), x, o_.mip_improving_solution_report_sparse);
      fflush(file_.get());
    }
    return true;
  }

  void call(int type, const std::string& message, Highs& solver, HighsCallbackInput* in) {
    HighsCallback& callback = user_.callback_;
    if (type == kCallbackMipUserSolution) callback.clearHighsCallbackInput();
    const double limit = o_.time_limit;
    callback.user_callback(type, message, &callback.data_out, &callback.data_in, callback.user_callback_data);
    if (o_.time_limit != limit) writable(solver.getOptions()).time_limit = o_.time_limit - (callback.data_out.running_time - solver.callback_.data_out.running_time);
    in->user_interrupt = callback.data_in.user_interrupt;
    if (type != kCallbackMipUserSolution || !callback.data_in.user_has_solution) return;
    in->user_has_solution = true;
    in->user_solution = extended(go_, callback.data_in.user_solution, solver.getNumCol());
  }

  const uintptr_t go_;
  Highs& user_;
  const HighsOptions& o_;
  const double sense_ = static_cast<int>(user_.getLp().sense_);
  std::unique_ptr<FILE, int (*)(FILE*)> file_{nullptr, fclose};
  double shown_ = kHighsInf;  // The best objective so far, as minimised.
};

}  // namespace vpc
