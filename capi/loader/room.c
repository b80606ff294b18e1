/* Keeps the engine within ulimit -v and ulimit -d, since Go ends the process when it gets no memory.
 *
 * A solve gets the engine only if its likely needs fit. No estimate covers a whole search, or
 * what the program takes meanwhile, so a reserve is held too. Go draws on that when nothing else
 * is left, and the solves are then stopped. Without a limit, nothing here takes any memory. */
#include "loader.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define MB ((size_t)1 << 20)

/* The sizes were measured with Go 1.26 on x86-64, and python/tests/test_limits.py holds them to the engine. */
static const struct limit {
  const char* name;
  int resource;
  int field;    /* Of /proc/self/statm, with the pages that count against it. */
  size_t start; /* The engine's file, Go's tables and its first heap. Most is only set aside, which -d ignores. */
  size_t arena; /* What malloc sets aside for a thread. */
} limits[] = {{"ulimit -v", RLIMIT_AS, 0, 1300 * MB, 64 * MB}, {"ulimit -d", RLIMIT_DATA, 5, 140 * MB, 0}};
enum {
  kLimitCount = sizeof limits / sizeof *limits,
  kHelperThreads = 5,      /* Go's, beside one for each core. */
  kArenasPerCore = 8,      /* The most that malloc makes. */
  kFirstSolve = 128 * MB,  /* For HiGHS and Go to work in. Go keeps its part for later solves. */
  kLaterSolve = 64 * MB,   /* With less, HiGHS alone is likelier to finish. */
  kSolvePerEntry = 256,    /* In both cases, for each column, row and nonzero. */
  kReserve = 128 * MB,     /* Two of the steps in which Go's heap grows. */
  kReservePerEntry = 64,   /* Go may be copying the model when it runs out. */
  kReserveThreads = 2,
};

const char shortage[] = "the solve was stopped, because it has used up the memory that ulimit -v or ulimit -d allows";

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char* reserve;
static size_t reserved;
static _Atomic unsigned draws;
static _Atomic int depleted; /* Since the last draw, no solve has made the reserve whole. */
static char** first_environment;

/* Go and malloc take no notice of what the program sets later. */
__attribute__((constructor)) static void note_environment(int count, char** arguments) { first_environment = arguments + count + 1; }

static size_t setting(const char* prefix, size_t otherwise) {
  for (char** entry = first_environment; *entry; entry++)
    if (strncmp(*entry, prefix, strlen(prefix)) == 0) {
      const long value = strtol(*entry + strlen(prefix), NULL, 10);
      return value > 0 && value <= INT_MAX ? (size_t)value : otherwise;
    }
  return otherwise;
}

static size_t usable_cores(void) {
  cpu_set_t set;
  return sched_getaffinity(0, sizeof set, &set) ? sysconf(_SC_NPROCESSORS_ONLN) : CPU_COUNT(&set);
}

/* It follows ulimit -s. */
static size_t thread_stack(void) {
  pthread_attr_t defaults;
  size_t size = 0;
  pthread_attr_init(&defaults);
  pthread_attr_getstacksize(&defaults, &size);
  pthread_attr_destroy(&defaults);
  return size;
}

static size_t to_start(const struct limit* limit, struct demand demand) {
  const size_t cores = usable_cores();
  const size_t workers = (demand.threads > 0 ? (size_t)demand.threads : cores) - 1;
  const size_t threads = setting("GOMAXPROCS=", cores) + kHelperThreads + workers;
  const size_t arenas = setting("MALLOC_ARENA_MAX=", kArenasPerCore * sysconf(_SC_NPROCESSORS_ONLN)) - 1;
  return limit->start + threads * thread_stack() + (threads < arenas ? threads : arenas) * limit->arena + kFirstSolve;
}

/* Returns whether the kernel tells. It uses no stdio, which would need memory. */
static int in_use(const struct limit* limit, size_t* bytes) {
  char text[256], *next = text;
  const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  const ssize_t length = read(file, text, sizeof text - 1);
  close(file);
  if (length <= 0) return 0;
  text[length] = 0;
  for (int field = 0; field <= limit->field; field++) *bytes = strtoull(next, &next, 10) * sysconf(_SC_PAGESIZE);
  return 1;
}

static size_t whole_megabytes(size_t bytes) { return (bytes + MB - 1) / MB * MB; }

/* Writable, so that both limits count it. It is never touched, and so takes no memory. */
static int grow_reserve(size_t size) {
  void* grown = reserved ? mremap(reserve, reserved, size, MREMAP_MAYMOVE)
                         : mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (grown == MAP_FAILED) return 0;
  reserve = grown, reserved = size;
  return 1;
}

static int fit(struct demand demand, int loaded, char* why) {
  const size_t wanted = whole_megabytes(kReserve + kReserveThreads * thread_stack() + kReservePerEntry * demand.entries);
  const size_t missing = wanted > reserved ? wanted - reserved : 0;
  const char* in_force = NULL;
  for (const struct limit* limit = limits; limit < limits + kLimitCount; limit++) {
    struct rlimit most;
    size_t used;
    if (getrlimit(limit->resource, &most) || most.rlim_cur == RLIM_INFINITY) continue;
    in_force = limit->name;
    if (!in_use(limit, &used)) return refuse(why, "cannot read /proc/self/statm to see whether the engine fits under %s", limit->name);
    const size_t work = kSolvePerEntry * demand.entries;
    /* Once the engine is there, a solve that cannot do without it may as well try. */
    const size_t needed = missing + (!loaded ? to_start(limit, demand) + work : demand.lazy ? 0 : kLaterSolve + work);
    if (used + needed > most.rlim_cur)
      return refuse(why, "the engine does not fit under %s; it needs %zu MB beside the %zu MB in use, and the limit is %zu MB", limit->name,
                    whole_megabytes(needed) / MB, whole_megabytes(used) / MB, (size_t)most.rlim_cur / MB);
  }
  if (in_force && missing && !grow_reserve(wanted))
    return refuse(why, "the engine does not fit under %s; it cannot set %zu MB aside", in_force, wanted / MB);
  return 1;
}

/* Returns whether a solve has room for the engine, and writes why if not. */
int claim_room(struct demand demand, int loaded, char why[kTextSize]) {
  take_lock(&lock);
  const int fits = fit(demand, loaded, why);
  if (fits) depleted = 0;
  drop_lock(&lock);
  return fits;
}

/* Returns whether there was anything to free. */
static int free_reserve(size_t bytes) {
  take_lock(&lock);
  const size_t freed = bytes < reserved ? whole_megabytes(bytes + 1) : reserved;
  if (freed) munmap(reserve + (reserved -= freed), freed);
  drop_lock(&lock);
  return freed > 0;
}

/* For an engine that could not be loaded after all. */
void give_up_room(void) { free_reserve(SIZE_MAX); }

/* Go's runtime calls this, on any thread and with its own locks held. */
int make_room(size_t bytes) {
  if (!free_reserve(bytes)) return 0;
  depleted = 1;
  draws++;
  interrupt_all();
  return 1;
}

unsigned shortages(void) { return draws; }

int is_short(void) { return depleted; }
