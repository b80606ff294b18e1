// What the C++ files share.
#pragma once

#include <atomic>
#include <memory>
#include <string>
#include <utility>

#include "Highs.h"
#include "shim.h"

extern "C" {
void* Highs_create(void);
void Highs_destroy(void*);
}

struct vpc_solver {
  // The library allocates it, since only the library knows its true size.
  std::unique_ptr<void, void (*)(void*)> owned{Highs_create(), Highs_destroy};
  Highs& highs = *static_cast<Highs*>(owned.get());
  std::string error, text;
  uintptr_t search = 0;
  std::atomic<bool> interrupted{false};
};

namespace vpc {

// Overrides a value for the length of a scope.
template <class T>
class Scoped {
 public:
  Scoped(T& place, T value) : place_(place), saved_(place) { place = value; }
  ~Scoped() { place_ = saved_; }

 private:
  T& place_;
  T saved_;
};

// The solver whose vpc_run this thread is inside.
extern thread_local vpc_solver* running;
// Whether this thread is serving a separator, and so has HiGHS's scheduler.
extern thread_local bool separating;

// The definition of a symbol in the HiGHS library itself, passing over ours.
void* original(const char* symbol);
bool hooksInPlace();
void view(const Highs&, vpc_lp*);

}  // namespace vpc
