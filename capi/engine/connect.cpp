// The engine's calls of the loader and of the program's callbacks.
#include <cxxabi.h>
#include <pthread.h>

#include <cstdio>
#include <exception>

#include "../urgent.h"
#include "_cgo_export.h"

static const vpc_loader* loader;
static thread_local int calls_open;

const vpc_engine* vpc_engine_connect(const vpc_loader* to) {
  static const vpc_engine engine = {vpcCallAddCut, vpcCallBounds, vpcCallIncumbent, vpcCallRows, vpcCallTableauRow, vpcCallOffer,
                                    vpcCallDualBound, vpcCallCandidates, vpcCallBranchOn, [] { return calls_open; }, vpcAnswer, vpcFile};
  loader = to;
  return &engine;
}

void vpc_engine_begin(vpc_job* job) { loader->begin(job); }

int vpc_engine_found(const vpc_job* job, vpc_row_view rows, int kept) { return loader->found(job, rows, kept); }

int vpc_engine_store(const vpc_job* job, vpc_disjunction given) { return loader->store(job, given); }

void vpc_engine_end(const vpc_job* job, const char* statistics, const char* line, const char* error) {
  loader->end(job, statistics, line, error);
}

namespace {

// Gives a thread the program's signal mask while it is out of Go, and so on a stack that handlers can use.
class ProgramSignals {
 public:
  explicit ProgramSignals(const vpc_job* job) { pthread_sigmask(SIG_SETMASK, &job->blocked, &in_go_); }
  ~ProgramSignals() {
    pthread_sigmask(SIG_SETMASK, &in_go_, nullptr);
    move_urgent_handler();
  }

 private:
  sigset_t in_go_;
};

}  // namespace

void vpc_engine_admit_signals(const vpc_job* job) { const ProgramSignals admitted(job); }

// An exception must not unwind through Go.
int vpc_engine_call(const vpc_job* job, vpc_callback callback, uintptr_t number, vpc_node_view view, const double* x,
                    char* why) {
  const ProgramSignals admitted(job);
  vpc_call* call = reinterpret_cast<vpc_call*>(number);
  view.x = x;
  struct Open {
    Open() { calls_open++; }
    ~Open() { calls_open--; }
  } open;
  try {
    const int result = callback.cut ? callback.cut(call, &view, callback.data) : callback.lazy(call, view.columns, x, callback.data);
    if (result == 0) return 1;
    std::snprintf(why, VPC_TEXT_SIZE, "returned %d", result);
  } catch (const abi::__forced_unwind&) {
    throw;  // The thread is ending, which must not be stopped.
  } catch (const std::exception& exception) {
    std::snprintf(why, VPC_TEXT_SIZE, "threw an exception: %s", exception.what());
  } catch (...) {
    std::snprintf(why, VPC_TEXT_SIZE, "threw an exception");
  }
  return 0;
}
