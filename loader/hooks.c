/* libvpc.so: stands in front of the HiGHS that a program uses.
 *
 * It knows no class layout and holds no Go, so it is safe in any process. At the
 * first MIP solve it identifies the HiGHS that is calling. If that one can be
 * hooked, it loads the engine that was built for its string ABI and passes the
 * hooks on. If not, it says why, and HiGHS solves without cuts. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "HConfig.h"
#include "vpc.h"

#define TEXT_(x) #x
#define TEXT(x) TEXT_(x)
#define HIGHS_NEEDED TEXT(HIGHS_VERSION_MAJOR) "." TEXT(HIGHS_VERSION_MINOR) "." TEXT(HIGHS_VERSION_PATCH)

/* The members that highs/hooks.cpp defines. */
#define SEARCH _ZN14HighsMipSolver3runEv
#define ROOT _ZN18HighsMipSolverData16evaluateRootNodeER14HighsMipWorker
#define ROUND _ZN15HighsSeparation15separationRoundER11HighsDomainRN17HighsLpRelaxation6StatusE
#define BRANCH _ZN11HighsSearch6branchEv
/* The entry points that programs call. */
#define RUN _ZN5Highs3runEv

enum { kSearch, kRoot, kRound, kBranch, kHooks };
static const char* const hook_names[kHooks] = {TEXT(SEARCH), TEXT(ROOT), TEXT(ROUND), TEXT(BRANCH)};

/* Wide enough for each hook, also as other versions of HiGHS declare it. */
typedef intptr_t (*function)(void*, void*, void*, void*);

static const char* const modes[] = {"auto", "root", "nodes", "off"};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void* hooked_library; /* The HiGHS that the engine is bound to. */
static function engine_hooks[kHooks];
static pid_t engine_process;
static const char* chosen_mode;
static char problem[PATH_MAX + 256];
static char statistics[4096];
static __thread int depth;    /* Of nested MIP solves: a sub-MIP is at 2. */
static __thread int searched; /* Whether a hook was reached in this thread's last run. */

static void complain(const char* cause, const char* detail) {
  snprintf(problem, sizeof problem, "%s%s", cause, detail ? detail : "");
  statistics[0] = 0;
  fprintf(stderr, "vpc: solving without cuts: %s\n", problem);
}

static void* library_at(const void* address) {
  Dl_info where;
  if (!dladdr(address, &where)) return NULL;
  void* library = dlopen(where.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
  if (library) dlclose(library); /* The caller keeps it loaded. */
  return library;
}

/* Finds HiGHS's own definition. A library that was loaded privately, as by
 * Python, is reached only through the caller. */
static function original(const char* name, const void* caller) {
  void* library = library_at(caller);
  void* found = library ? dlsym(library, name) : NULL;
  if (!found || library_at(found) == library_at(&lock)) found = dlsym(RTLD_NEXT, name);
  if (!found && hooked_library) found = dlsym(hooked_library, name);
  if (!found) {
    fprintf(stderr, "vpc: no HiGHS library defines %s: link with -lvpc -Wl,--no-as-needed -lhighs\n", name);
    abort();
  }
  return (function)found;
}

static const char* valid_mode(const char* mode) {
  for (size_t k = 0; mode && k < sizeof modes / sizeof *modes; k++)
    if (strcmp(mode, modes[k]) == 0) return modes[k];
  return NULL;
}

static const char* current_mode(void) {
  const char* mode = getenv("VPC_MODE");
  return chosen_mode ? chosen_mode : mode && *mode ? valid_mode(mode) : modes[0];
}

/* Called by the engine, at the end of a solve. */
static void finished(const char* json, const char* line) {
  pthread_mutex_lock(&lock);
  snprintf(statistics, sizeof statistics, "%s", json);
  pthread_mutex_unlock(&lock);
  if (getenv("VPC_REPORT")) fprintf(stderr, "vpc: %s\n", line);
}

static int load_engine(void* library) {
  const char* (*version)(void) = (const char* (*)(void))dlsym(library, "Highs_version");
  const char* (*commit)(void) = (const char* (*)(void))dlsym(library, "Highs_githash");
  int (*integer_bytes)(void*) = (int (*)(void*))dlsym(library, "Highs_getSizeofHighsInt");
  char found[128], path[PATH_MAX + 64], self[PATH_MAX];
  snprintf(found, sizeof found, "%s (%s)", version ? version() : "an old version", commit ? commit() : "unknown commit");
  if (strcmp(found, HIGHS_NEEDED " (" HIGHS_GITHASH ")") != 0)
    return complain("HiGHS " HIGHS_NEEDED " (" HIGHS_GITHASH ") is needed, and this program uses ", found), 0;
  if (!integer_bytes || integer_bytes(NULL) != sizeof(int)) return complain("this HiGHS has 64-bit integers", NULL), 0;

  /* The engine names no HiGHS library, and takes its symbols from this one. */
  Dl_info highs, loader;
  if (!dladdr((void*)version, &highs) || !dladdr(&lock, &loader) || !realpath(loader.dli_fname, self) ||
      !dlopen(highs.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL))
    return complain("cannot find the files of the libraries", NULL), 0;
  *strrchr(self, '/') = 0;
  snprintf(path, sizeof path, "%s/libvpc-engine-abi%d.so", self, !dlsym(library, "_ZN5Highs9readModelERKSs"));
  void* engine = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!engine) return complain("cannot load the engine: ", dlerror()), 0;
  void (*connect)(const char* (*)(void), void (*)(const char*, const char*)) = dlsym(engine, "vpc_engine_connect");
  connect(current_mode, finished);
  for (int k = 0; k < kHooks; k++) engine_hooks[k] = (function)dlsym(engine, hook_names[k]);
  hooked_library = library, engine_process = getpid();
  return 1;
}

/* Whether the engine serves calls from this HiGHS. Go's threads do not survive a fork. */
static int serves(void* library) { return library && library == hooked_library && engine_process == getpid(); }

static void prepare(void* library) {
  pthread_mutex_lock(&lock);
  problem[0] = 0;
  if (!current_mode())
    complain("VPC_MODE must be auto, root, nodes or off, not ", getenv("VPC_MODE"));
  else if (!hooked_library)
    load_engine(library);
  else if (library != hooked_library)
    complain("the process holds a second HiGHS library", NULL);
  else if (!serves(library))
    complain("this process was forked after a solve; start workers afresh instead", NULL);
  pthread_mutex_unlock(&lock);
}

/* Calls come from one place in one library at a time, so the answer is cached. */
static function target(int hook, const void* caller) {
  static __thread struct { const void* caller; void* library; function own; } last[kHooks];
  if (last[hook].caller != caller) {
    last[hook].own = original(hook_names[hook], caller);
    last[hook].library = library_at((void*)last[hook].own);
    last[hook].caller = caller;
  }
  if (hook == kSearch && depth == 1) {
    searched = 1;
    prepare(last[hook].library);
  }
  return serves(last[hook].library) ? engine_hooks[hook] : last[hook].own;
}

static void leave(const int* unused) { (void)unused, depth--; }

intptr_t SEARCH(void* a, void* b, void* c, void* d) {
  __attribute__((cleanup(leave))) const int level = ++depth;
  return target(kSearch, __builtin_return_address(0))(a, b, c, d);
}

#define FORWARD(name, hook) \
  intptr_t name(void* a, void* b, void* c, void* d) { return target(hook, __builtin_return_address(0))(a, b, c, d); }
FORWARD(ROOT, kRoot)
FORWARD(ROUND, kRound)
FORWARD(BRANCH, kBranch)

/* A library that binds its calls internally never reaches the hooks. That shows
 * as a MIP solve which they did not see. */
static int watched_run(const char* name, const void* caller, void* highs) {
  static __thread int running;
  function run = original(name, caller);
  if (running || depth) return (int)run(highs, NULL, NULL, NULL);
  running = 1, searched = 0;
  pthread_mutex_lock(&lock);
  statistics[0] = 0; /* An LP has none. */
  pthread_mutex_unlock(&lock);
  const int status = (int)run(highs, NULL, NULL, NULL);
  running = 0;
  int (*info)(void*, const char*, int64_t*) = dlsym(library_at((void*)run), "Highs_getInt64InfoValue");
  int64_t nodes = -1;
  if (searched) return status;
  if (status >= 0 && info && info(highs, "mip_node_count", &nodes) == 0 && nodes >= 0)
    complain("this HiGHS library binds its own calls internally, so its search cannot be hooked", NULL);
  else if (getenv("VPC_REPORT"))
    fprintf(stderr, "vpc: 0 cuts applied (no MIP search)\n");
  return status;
}

/* Defining these also makes a linker with --as-needed keep this library. */
int RUN(void* highs) { return watched_run(TEXT(RUN), __builtin_return_address(0), highs); }
int Highs_run(void* highs) { return watched_run("Highs_run", __builtin_return_address(0), highs); }

__attribute__((constructor)) static void check_order(void) {
  void* first = dlsym(RTLD_DEFAULT, hook_names[kSearch]);
  if (first && library_at(first) != library_at(&lock))
    complain("HiGHS comes before libvpc.so in this program; link with -lvpc before -lhighs, and link HiGHS dynamically", NULL);
}

int vpc_set_mode(const char* mode) {
  if (!valid_mode(mode)) return -1;
  chosen_mode = valid_mode(mode);
  return 0;
}

int vpc_statistics(char* buffer, size_t size) {
  static const char none[] =
      "{\"calls\":0,\"node_calls\":0,\"generated\":0,\"strengthened\":0,\"applied\":0,\"seconds\":0,\"rejected\":{},"
      "\"lp_iterations\":0,\"bound_gain\":0,\"pruned\":0,\"solutions\":0}";
  pthread_mutex_lock(&lock);
  const int length = snprintf(buffer, size, "%s", statistics[0] ? statistics : none);
  pthread_mutex_unlock(&lock);
  return length;
}

const char* vpc_problem(void) { return problem[0] ? problem : NULL; }

const char* vpc_version(void) { return TEXT(VPC_VERSION); }
