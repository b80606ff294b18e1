/* Loads the engine that suits a HiGHS library. */
#include "loader.h"

#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void* _Atomic hooked_library; /* The HiGHS that the engine is bound to. */
static function hooks[kHooks];
static int forked; /* Go's threads do not survive a fork. */

static void note_fork(void) { forked = 1; }

/* Writes the path of the engine for a library, or complains. */
static int choose_engine(void* library, char* path, size_t size) {
  const char* (*version)(void) = (const char* (*)(void))dlsym(library, "Highs_version");
  int (*integer_bytes)(void*) = (int (*)(void*))dlsym(library, "Highs_getSizeofHighsInt");
  const int new_strings = dlsym(library, VPC_NEW_STRINGS) != NULL;
  char folder[PATH_MAX], word[64];
  Dl_info self;
  snprintf(word, sizeof word, " %s ", version ? version() : "?");
  if (!strstr(" " VPC_HIGHS_VERSIONS " ", word))
    return complain("this program uses %s of HiGHS, and the supported versions are %s", version ? version() : "an old version",
                    VPC_HIGHS_VERSIONS), 0;
  if (!integer_bytes || integer_bytes(NULL) != sizeof(int)) return complain("this HiGHS has 64-bit integers"), 0;
  if (!new_strings && !dlsym(library, VPC_OLD_STRINGS)) return complain("this HiGHS was not built with GCC's C++ library"), 0;
  for (int k = 0; k < kHooks; k++)
    if (!dlsym(library, vpc_hook_names[k])) return complain("this HiGHS lacks %s, which its release has", vpc_hook_names[k]), 0;
  if (!dladdr(&lock, &self) || !realpath(self.dli_fname, folder)) return complain("cannot find the folder of libvpc.so"), 0;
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

static void load_engine(void* library) {
  char path[PATH_MAX + 128];
  if (!choose_engine(library, path, sizeof path)) return;
  void* mark = dlsym(library, "Highs_versionMajor");
  int flags = RTLD_NOW | RTLD_LOCAL;
  Dl_info highs;
  if (!dladdr(mark, &highs)) return complain("cannot find the file of this HiGHS library");
  if (engine_beside(highs.dli_fname, path, sizeof path)) {
    void* first = dlsym(RTLD_DEFAULT, "Highs_versionMajor");
    if (first && first != mark) flags |= RTLD_DEEPBIND;
  } else if (!dlopen(highs.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL) || dlsym(RTLD_DEFAULT, "Highs_versionMajor") != mark) {
    /* Any other engine names no HiGHS library, and takes its symbols from the first global one. */
    return complain("the process holds a second HiGHS library");
  }
  void* engine = dlopen(path, flags);
  if (!engine) return complain("cannot load the engine: %s", dlerror());
  void (*connect)(const char* (*)(void), void (*)(const char*, const char*)) = dlsym(engine, "vpc_engine_connect");
  connect(current_mode, finished);
  for (int k = 0; k < kHooks; k++) hooks[k] = (function)dlsym(engine, vpc_hook_names[k]);
  pthread_atfork(NULL, NULL, note_fork);
  hooked_library = library;
}

function engine_hook(void* library, int hook) {
  return library && library == hooked_library && !forked ? hooks[hook] : NULL;
}

void prepare_engine(void* library) {
  pthread_mutex_lock(&lock);
  if (!current_mode())
    complain("VPC_MODE must be auto, root, nodes or off, not %s", getenv("VPC_MODE"));
  else if (!hooked_library)
    load_engine(library);
  else if (library != hooked_library)
    complain("the process holds a second HiGHS library");
  else if (forked)
    complain("this process was forked after a solve; start workers afresh instead");
  pthread_mutex_unlock(&lock);
}
