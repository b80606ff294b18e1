// What api.cpp and hooks.cpp share.
#pragma once

#include <atomic>
#include <string>

#include "Highs.h"
#include "shim.h"

struct vpc_solver {
  Highs highs;
  std::string error, text;
  uintptr_t search = 0;
  std::atomic<bool> interrupted{false};
};

namespace vpc {

// The solver whose vpc_run this thread is inside.
extern thread_local vpc_solver* running;
// Whether this thread is serving a separator, and so has HiGHS's scheduler.
extern thread_local bool separating;

// The definition of a symbol in the HiGHS library itself, passing over ours.
void* original(const char* symbol);
bool hooksInPlace();
void view(const Highs&, vpc_lp*);

}  // namespace vpc
