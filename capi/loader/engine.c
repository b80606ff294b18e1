/* Loads the engine that suits a HiGHS library. */
#include "loader.h"

#include <unistd.h>

#include "../urgent.h"

__thread sigset_t blocked_by_program;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void* _Atomic hooked_library; /* The HiGHS that the engine is bound to. */
static function hooks[kHooks];
static int (*run_foreign)(void*, int (*)(void*));
static const vpc_engine* _Atomic calls;
static int forked; /* After an engine was loaded. */

static const char start_afresh[] = "start workers afresh instead, in Python by multiprocessing.set_start_method(\"spawn\")";

/* In a forked child, which has none of the engine's threads. */
void abandon_engine(void) {
  forked |= hooked_library != NULL;
  hooked_library = NULL;
  calls = NULL;
}

/* Writes the path of the engine for a library, or why there is none. */
static int choose_engine(void* library, char* path, size_t size, char* why) {
  const char* (*version)(void) = (const char* (*)(void))symbol_in(library, "Highs_version");
  int (*integer_bytes)(void*) = (int (*)(void*))symbol_in(library, "Highs_getSizeofHighsInt");
  const int new_strings = symbol_in(library, VPC_NEW_STRINGS) != NULL;
  char folder[PATH_MAX], word[64];
  Dl_info self;
  snprintf(word, sizeof word, " %s ", version ? version() : "?");
  if (!strstr(" " VPC_HIGHS_VERSIONS " ", word))
    return refuse(why, "this program uses %s of HiGHS, and the supported versions are %s", version ? version() : "an old version",
                  VPC_HIGHS_VERSIONS);
  if (!integer_bytes || integer_bytes(NULL) != sizeof(int)) return refuse(why, "this HiGHS has 64-bit integers");
  if (!new_strings && !symbol_in(library, VPC_OLD_STRINGS)) return refuse(why, "this HiGHS was not built with GCC's C++ library");
  for (int k = 0; k < kHooks; k++)
    if (!symbol_in(library, vpc_hook_names[k])) return refuse(why, "this HiGHS lacks %s, which its release has", vpc_hook_names[k]);
  if (!dladdr(&lock, &self) || !realpath(self.dli_fname, folder)) return refuse(why, "cannot find the folder of libvpc.so");
  *strrchr(folder, '/') = 0;
  snprintf(path, size, "%s/libvpc-engine-%s-abi%d.so", folder, version(), new_strings);
  return 1;
}

/* The Python wheel's engine lies beside its HiGHS and names it. That HiGHS can so stay private,
 * where it captures no calls of another, such as OR-Tools'. Changes the path to such an engine's. */
static int engine_beside(const char* highs, char* path, size_t size) {
  char beside[PATH_MAX + 128];
  const char* slash = strrchr(highs, '/');
  if (!slash) return 0;
  snprintf(beside, sizeof beside, "%.*s%s", (int)(slash - highs), highs, strrchr(path, '/'));
  if (!strstr(slash, "/libhighs-vpc.") || access(beside, R_OK)) return 0;
  snprintf(path, size, "%s", beside);
  return 1;
}

static int load_engine(void* library, struct demand demand, char* why) {
  char path[PATH_MAX + 128];
  if (!choose_engine(library, path, sizeof path, why)) return 0;
  void* mark = symbol_in(library, "Highs_versionMajor");
  int flags = RTLD_NOW | RTLD_LOCAL;
  Dl_info highs;
  if (!dladdr(mark, &highs)) return refuse(why, "cannot find the file of this HiGHS library");
  if (engine_beside(highs.dli_fname, path, sizeof path)) {
    /* A global HiGHS would capture the engine's calls, unless its own libraries come first. */
    void* first = symbol_in(dlopen(NULL, RTLD_LAZY), "Highs_versionMajor");
    if (first && first != mark) flags |= RTLD_DEEPBIND;
  } else if (!dlopen(highs.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL) || symbol_in(RTLD_DEFAULT, "Highs_versionMajor") != mark) {
    /* Any other engine names no HiGHS library, and takes its symbols from the first global one. */
    return refuse(why, "the process holds a second HiGHS library");
  }
  if (!claim_room(demand, 0, why)) return 0;
  void* engine = open_engine(path, flags);
  if (!engine && forked) return give_up_room(), refuse(why, "this process was forked after a solve, and cannot load an engine of its own; %s", start_afresh);
  if (!engine) return give_up_room(), refuse(why, "cannot load the engine: %s", dlerror());
  int (*_Atomic* when_short)(size_t) = symbol_in(engine, "vpc_engine_make_room"); /* A plain go build leaves it out. */
  if (when_short) *when_short = make_room;
  const vpc_engine* (*connect)(const vpc_loader*) = symbol_in(engine, "vpc_engine_connect");
  run_foreign = symbol_in(engine, "vpc_run_foreign");
  if (!connect || !run_foreign) return refuse(why, "%s belongs to another release of highs-vpc", strrchr(path, '/') + 1);
  calls = connect(&loader_calls);
  for (int k = 0; k < kHooks; k++) hooks[k] = (function)symbol_in(engine, vpc_hook_names[k]);
  hooked_library = library;
  return 1;
}

function engine_hook(void* library, int hook) {
  if (hook == kSearch && searches_alone()) return NULL; /* The other hooks pass on what belongs to no search of theirs. */
  return library && library == hooked_library ? hooks[hook] : NULL;
}

/* The engine blocks signals, and must know which the program takes: see ../engine/wraps/signals.c. */
int engine_run(void* highs, int (*run)(void*)) {
  pthread_sigmask(SIG_BLOCK, NULL, &blocked_by_program);
  move_urgent_handler();
  return run_foreign(highs, run);
}

char* engine_answer(vpc_job* job, const char* request) {
  pthread_sigmask(SIG_BLOCK, NULL, &job->blocked);
  move_urgent_handler();
  return engine_calls()->answer(job, (char*)request); /* Go has no const. */
}

int engine_file(vpc_job* job, int task, const char* path, char why[kTextSize]) {
  pthread_sigmask(SIG_BLOCK, NULL, &job->blocked);
  move_urgent_handler();
  return engine_calls()->file(job, task, (char*)path, why);
}

const vpc_engine* engine_calls(void) { return calls; }

int engine_is_loaded(void) { return hooked_library != NULL; }

/* Returns whether the library's search will reach the engine, and writes why if not. */
int prepare_engine(void* library, struct demand demand, char why[kTextSize]) {
  if (was_forked_in_solve()) return refuse(why, "this process was forked during a solve; %s", start_afresh);
  int ready;
  take_lock(&lock);
  if (!hooked_library)
    ready = load_engine(library, demand, why);
  else if (library != hooked_library)
    ready = refuse(why, "the process holds a second HiGHS library");
  else
    ready = claim_room(demand, 1, why);
  drop_lock(&lock);
  return ready;
}
