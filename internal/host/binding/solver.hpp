// An instance of HiGHS that Go owns, and how its failures get there.
#pragma once

#include "library.hpp"

struct vpc_solver {
  // The library allocates it, since only the library knows its true size. Its virtual destructor
  // frees it: 1.15.1's Highs_destroy would also end the scheduler of a solve on this thread.
  std::unique_ptr<Highs> owned{static_cast<Highs*>(Highs_create())};
  Highs& highs = *owned;
  std::string error, text;
  std::atomic<bool> interrupted{false};
};

namespace vpc {

inline HighsOptions& optionsOf(vpc_solver* s) { return writable(s->highs.getOptions()); }

// Runs a call of HiGHS's, and turns an exception into its error status.
template <class F>
int guarded(vpc_solver* s, F call) {
  s->error.clear();
  try {
    return static_cast<int>(call());
  } catch (const std::exception& e) {
    s->error = e.what();
  } catch (...) {
    s->error = "unknown exception";
  }
  return -1;
}

// HiGHS gives the cause of an error only to its log, so listen even when the log is off.
template <class F>
int explained(vpc_solver* s, F call) {
  HighsOptions& o = optionsOf(s);
  Scoped<bool> console(o.log_to_console, o.log_to_console && o.output_flag);
  Scoped<FILE*> file(o.log_options.log_stream, o.output_flag ? o.log_options.log_stream : nullptr);
  Scoped<bool> output(o.output_flag, true);
  return guarded(s, call);
}

inline void readOutcome(vpc_solver* s, bool is_mip, vpc_outcome* out) {
  const HighsInfo& info = s->highs.getInfo();
  out->status = static_cast<int>(s->highs.getModelStatus());
  out->has_solution = info.primal_solution_status == kSolutionStatusFeasible;
  out->is_mip = is_mip && info.mip_node_count >= 0;
  out->objective = info.objective_function_value;
  out->dual_bound = info.mip_dual_bound;
  out->nodes = info.mip_node_count;
  out->iterations = info.simplex_iteration_count;
}

}  // namespace vpc
