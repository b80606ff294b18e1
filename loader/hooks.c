/* The functions of HiGHS that libvpc.so defines in its place. */
#include "loader.h"

static __thread int depth;    /* Of nested MIP solves: a sub-MIP is at 2. */
static __thread int running;  /* Of nested calls of the entry points. */
static __thread int searched; /* Whether a hook was reached in this thread's last run. */

/* Runs when a scope ends, also by an exception from one of the program's callbacks. */
static void leave(int* const* level) { --**level; }
#define ENTER(counter) __attribute__((cleanup(leave))) int* const level = (++counter, &counter)

/* Only HiGHS calls a hook, so its own definition exists. Calls come from few
 * places, so the library behind each is remembered. */
static function target(int hook, const void* caller) {
  enum { kPlaces = 61 };
  static __thread struct place { const void* caller; int hook; void* library; function own; } places[kPlaces];
  struct place* place = &places[(uintptr_t)caller % kPlaces];
  if (place->caller != caller || place->hook != hook) {
    const function own = original(vpc_hook_names[hook], caller, NULL);
    *place = (struct place){caller, hook, library_at((void*)own), own};
  }
  if (hook == kSearch && depth == 1) {
    searched = 1;
    prepare_engine(place->library);
  }
  const function engine = engine_hook(place->library, hook);
  return engine ? engine : place->own;
}

#define PARAMETERS void *a, void *b, void *c, void *d, void *e, void *f, double x
#define PASS_ON(hook) target(hook, __builtin_return_address(0))(a, b, c, d, e, f, x)
#define BEGIN(hook, name)     \
  intptr_t name(PARAMETERS) { \
    ENTER(depth);             \
    return PASS_ON(hook);     \
  }
#define FORWARD(hook, name) \
  intptr_t name(PARAMETERS) { return PASS_ON(hook); }
VPC_SEARCH_HOOK(BEGIN)
VPC_INNER_HOOKS(FORWARD)

/* A library that binds its calls internally never reaches the hooks. That shows
 * as a MIP solve which they did not see. */
static int watched_run(const char* name, const void* caller, void* highs) {
  int (*const run)(void*) = (int (*)(void*))original(name, caller, highs);
  if (!run) return complain("no HiGHS library defines %s: link with -lvpc -Wl,--no-as-needed -lhighs", name), -1;
  ENTER(running);
  if (running > 1 || depth) return run(highs);
  searched = 0;
  begin_solve();
  const int status = run(highs);
  if (searched) return status;
  int (*info)(void*, const char*, int64_t*) = dlsym(library_at((void*)run), "Highs_getInt64InfoValue");
  int64_t nodes = -1;
  if (status >= 0 && info && info(highs, "mip_node_count", &nodes) == 0 && nodes >= 0)
    complain("this HiGHS library binds its own calls internally, so its search cannot be hooked");
  else if (getenv("VPC_REPORT"))
    fprintf(stderr, "vpc: 0 cuts applied (no MIP search)\n");
  return status;
}

/* The entry points that programs call. Defining them also makes a linker with --as-needed keep this library. */
int _ZN5Highs3runEv(void* highs) { return watched_run(__func__, __builtin_return_address(0), highs); }
int Highs_run(void* highs) { return watched_run(__func__, __builtin_return_address(0), highs); }

__attribute__((constructor)) static void check_order(void) {
  void* first = dlsym(RTLD_DEFAULT, vpc_hook_names[kSearch]);
  if (first && library_at(first) != own_library())
    complain("HiGHS comes before libvpc.so in this program; link with -lvpc before -lhighs, and link HiGHS dynamically");
}
