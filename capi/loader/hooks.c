/* The members of HiGHS's search that libvpc.so defines in its place. */
#include "loader.h"

/* Only HiGHS calls a hook, so its own definition exists. */
static function target(int hook, const void* caller) {
  const struct place place = place_of(vpc_hook_names[hook], caller, NULL);
  if (hook == kSearch && search_depth == 1) begin_search();
  const function engine = engine_hook(place.library, hook);
  return engine ? engine : place.own;
}

/* Runs when a scope ends, also by an exception from one of the program's callbacks. */
static void leave(int* const* level) { --**level; }

#define PARAMETERS void *a, void *b, void *c, void *d, void *e, void *f, double x
#define PASS_ON(hook) target(hook, __builtin_return_address(0))(a, b, c, d, e, f, x)
#define BEGIN(hook, name)                                                               \
  intptr_t name(PARAMETERS) {                                                           \
    __attribute__((cleanup(leave))) int* const level = (++search_depth, &search_depth); \
    return PASS_ON(hook);                                                               \
  }
#define FORWARD(hook, name) \
  intptr_t name(PARAMETERS) { return PASS_ON(hook); }
#define OPTIMIZE(hook, name)                                                                  \
  int name(void* highs) {                                                                     \
    const struct place place = place_of(vpc_hook_names[hook], __builtin_return_address(0), highs); \
    return optimize(&place, highs);                                                           \
  }
#define FORWARD_DOUBLES(hook, name)                                                                                  \
  double name(void* self, double x, double y, double z) {                                                            \
    return ((double (*)(void*, double, double, double))target(hook, __builtin_return_address(0)))(self, x, y, z); \
  }
VPC_SEARCH_HOOK(BEGIN)
VPC_SOLVE_HOOK(OPTIMIZE)
VPC_CUTOFF_HOOK(FORWARD_DOUBLES)
VPC_INNER_HOOKS(FORWARD)

__attribute__((constructor)) static void check_order(void) {
  void* first = symbol_in(RTLD_DEFAULT, vpc_hook_names[kSearch]);
  if (first && library_at(first) != own_library())
    complain("HiGHS comes before libvpc.so in this program; link with -lvpc before -lhighs, and link HiGHS dynamically");
}
