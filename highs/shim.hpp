// What the C++ files share.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <sstream>
#include <string>
#include <utility>

#include "Highs.h"
#include "attempt.hpp"
#include "shim.h"

extern "C" void* Highs_create(void);

struct vpc_solver {
  // The library allocates it, since only the library knows its true size. Its virtual destructor
  // frees it: 1.15.1's Highs_destroy would also end the scheduler of a solve on this thread.
  std::unique_ptr<Highs> owned{static_cast<Highs*>(Highs_create())};
  Highs& highs = *owned;
  std::string error, text;
  std::atomic<bool> interrupted{false};
};

struct vpc_rows {
  struct Row {
    std::vector<HighsInt> index;
    std::vector<double> value;
    double rhs;
  };
  std::vector<Row> list;
  bool incomplete = false;  // Memory ran out while Go was filling it.
};

namespace vpc {

// Overrides a value for the length of a scope.
template <class T>
class Scoped {
 public:
  Scoped(T& place, T value) : place_(place), saved_(std::exchange(place, std::move(value))) {}
  ~Scoped() { place_ = std::move(saved_); }
  const T& saved() const { return saved_; }

 private:
  T& place_;
  T saved_;
};

// Overrides an option likewise. One that needs no change is left alone, so that a callback can still set it.
template <class T>
class Overridden {
 public:
  Overridden(T& option, T value) {
    if (option != value) scoped_.emplace(option, std::move(value));
  }

 private:
  std::optional<Scoped<T>> scoped_;
};

// HiGHS hands out its options and results, but has no way to set many of them.
template <class T>
T& writable(const T& value) { return const_cast<T&>(value); }

inline HighsOptions& options(vpc_solver* s) { return writable(s->highs.getOptions()); }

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
  HighsOptions& o = options(s);
  Scoped<bool> console(o.log_to_console, o.log_to_console && o.output_flag);
  Scoped<FILE*> file(o.log_options.log_stream, o.output_flag ? o.log_options.log_stream : nullptr);
  Scoped<bool> output(o.output_flag, true);
  return guarded(s, call);
}

inline void report(vpc_solver* s, bool is_mip, vpc_outcome* out) {
  const HighsInfo& info = s->highs.getInfo();
  out->status = static_cast<int>(s->highs.getModelStatus());
  out->has_solution = info.primal_solution_status == kSolutionStatusFeasible;
  out->is_mip = is_mip && info.mip_node_count >= 0;
  out->objective = info.objective_function_value;
  out->dual_bound = info.mip_dual_bound;
  out->nodes = info.mip_node_count;
  out->iterations = info.simplex_iteration_count;
}

// A call of Highs::run that Go knows of.
struct Run {
  Highs& highs;
  uintptr_t go;
  vpc_needs needs;
  HighsInt columns = highs.getNumCol();
  bool checked = false;  // A solve has been held to the lazy constraints.
  int solves = 0;        // Those under way. A second completes the start of the first.
  int written = 0;       // The known lazy rows that they have put into the model.
  Attempt* attempt = nullptr;
};

// The run that this thread is inside.
extern thread_local Run* running;
// Whether this thread is serving a separator, and so has HiGHS's scheduler.
extern thread_local bool separating;

// HiGHS's scheduler belongs to the thread, which Go lends to one solver after another.
// So a call that may start threads has its own, unless it is made from inside a solve.
struct OwnScheduler {
  OwnScheduler() { reset(); }
  ~OwnScheduler() { reset(); }
  static void reset() {
    if (!separating) Highs::resetGlobalScheduler(true);
  }
};

// The definition of a symbol in the HiGHS library itself, passing over ours.
void* original(const char* symbol);
bool hooksInPlace();
void view(const HighsLp&, vpc_lp*);
void view(const Highs&, vpc_lp*);
// HiGHS scales an LP's columns once, for the rows that it has at its first solve. This has it do so
// again. It is safe only just after rows have come or gone, when no factorisation is kept.
inline void rescale(Highs& lp) { writable(lp.getLp()).clearScale(); }
// Finds a basic variable's row of the basis inverse, or returns false.
bool inverseRow(Highs&, int variable, double* row);

// Adds our lines to HiGHS's log, after a solve that Go did not start. Its buffer holds one at a time.
inline void logReport(uintptr_t go, const HighsOptions& options) {
  if (!options.output_flag) return;
  const std::unique_ptr<char, void (*)(void*)> text(vpcForeignReport(go), free);
  std::istringstream lines(text ? text.get() : "");
  for (std::string line; std::getline(lines, line);) highsLogUser(options.log_options, HighsLogType::kInfo, "%s\n", line.c_str());
}

// Tells Go of a trouble, and returns whether the solve has failed.
inline bool report(uintptr_t go, int trouble, const char* text = "") { return vpcReport(go, trouble, const_cast<char*>(text)); }

}  // namespace vpc
