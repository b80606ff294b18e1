// A whole run, with the options that its callbacks need. Every route has one, with callbacks or without.
#pragma once

#include "../binding/solver.hpp"
#include "guard/layout.hpp"
#include "parts/parts.hpp"
#include "state/run.hpp"

namespace vpc {

// Returns whether a class differs, and if so tells Go's search which.
bool layoutRefused(uintptr_t go) {
  const char* name = mismatchedClass();
  if (name) reportTrouble(go, VPC_LAYOUT, name);
  return name;
}

using Solve = std::function<HighsStatus()>;

HighsStatus solveRun(Highs& highs, uintptr_t go, vpc_needs needs, const Solve& solve) {
  if (layoutRefused(go)) return enforces(needs) ? HighsStatus::kError : solve();
  Run run{highs, go, needs};
  HighsOptions& o = writable(run.highs.getOptions());
  const bool unscaled = needs.original_space || needs.maps || needs.disjunctive;
  const Overridden<std::string> presolve(o.presolve, needs.original_space ? kHighsOffString : o.presolve);
  const Overridden<bool> restarts(o.mip_allow_restart, o.mip_allow_restart && !needs.original_space);
  const Overridden<HighsInt> rules(o.presolve_rule_off, o.presolve_rule_off | (needs.maps && !needs.lazy ? kNonAffineRules : 0) | (needs.steers ? kSummingRules : 0));
  const Overridden<bool> slacks(o.presolve_remove_slacks, o.presolve_remove_slacks && (!needs.maps || needs.lazy));
  const Overridden<HighsInt> boundScale(o.user_bound_scale, unscaled ? 0 : o.user_bound_scale);
  const Overridden<HighsInt> objectiveScale(o.user_objective_scale, unscaled ? 0 : o.user_objective_scale);
  const Scoped<Run*> here(running, &run);
  const bool mip = run.highs.getModel().isMip() && !o.solve_relaxation;
  vpc_lp model;
  view(run.highs.getLp(), &model);
  if (!mip) model.kind = nullptr;
  vpcRunBegins(run.go, &model, std::max(o.mip_feasibility_tolerance, mip ? 0 : o.primal_feasibility_tolerance));
  const HighsStatus status = solve();
  if ((needs.lazy || (needs.disjunctive && !o.solve_relaxation)) && !run.checked && status != HighsStatus::kError && run.highs.getModelStatus() != HighsModelStatus::kNotset) {
    reportTrouble(run.go, VPC_UNHOOKED, "it binds its own calls internally, so it cannot have lazy constraints, indicator constraints or sets");
    run.highs.clearSolver();
  }
  return status;
}

}  // namespace vpc

HighsStatus Highs::optimizeModel() {
  static const auto optimize = original<HighsStatus(Highs*)>(kOptimize);
  // To explain an infeasible model, HiGHS solves others that have more columns.
  if (!running || &running->highs != this || getNumCol() != running->columns) return optimize(this);
  const bool relaxed = getOptions().solve_relaxation, disjunctive = running->needs.disjunctive && !relaxed;
  if (!disjunctive && !(getModel().isMip() && !relaxed ? running->needs.checks : running->needs.lazy)) return optimize(this);
  running->checked = true;
  return disjunctive ? Parts(*running, optimize).solve() : Attempts(*running, optimize).solve();
}

int vpc_run(vpc_solver* s, uintptr_t search, vpc_needs needs, vpc_outcome* out) {
  const OwnScheduler scheduler;
  const int result = explained(s, [&] { return solveRun(s->highs, search, needs, [&] { return s->highs.run(); }); });
  readOutcome(s, s->highs.getModel().isMip() || needs.disjunctive, out);
  return result;
}

int vpc_run_foreign(void* highs, int (*run)(void*)) {
  if (isInspecting()) return run(highs);  // The loader takes the sample for one of the program's models.
  vpc_needs needs{};
  const uintptr_t search = vpcForeignBegins(&needs);
  if (!search) return -1;
  HighsStatus status;
  try {
    status = solveRun(*static_cast<Highs*>(highs), search, needs, [&] { return static_cast<HighsStatus>(run(highs)); });
    if (!mismatchedClass()) logReport(search, static_cast<Highs*>(highs)->getOptions());
  } catch (...) {
    vpcForeignEnds(search);
    throw;  // It may be from one of the program's own callbacks.
  }
  return vpcForeignEnds(search) ? -1 : static_cast<int>(status);
}
