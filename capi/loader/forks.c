/* Lets a forked process solve. It has inherited none of the threads of Go or of HiGHS, and
 * either would wait for them for ever. So HiGHS's are ended before the fork, and the child loads an engine of its own. */
#include "loader.h"

#include <fcntl.h>
#include <sys/sendfile.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { kMostEngines = 32, kCloseOnExec = 1 };

static __thread void* solved_with; /* The HiGHS in which this thread may have a scheduler. */
static __thread int forking_in_solve;
static int forked_in_solve;
static int engines; /* That this process and its ancestors have loaded. */
static struct sigaction before_engine[NSIG], with_engine[NSIG];

/* A child must inherit neither a lock from a thread that it lacks, nor a library that is half loaded. So a fork is this
 * one's writer. Readers never wait for each other, so it cannot deadlock with their locks or the dynamic linker's. */
static pthread_rwlock_t gate = PTHREAD_RWLOCK_INITIALIZER;

void delay_forks(void) { pthread_rwlock_rdlock(&gate); }

void allow_forks(void) { pthread_rwlock_unlock(&gate); }

void take_lock(pthread_mutex_t* lock) {
  delay_forks();
  pthread_mutex_lock(lock);
}

void drop_lock(pthread_mutex_t* lock) {
  pthread_mutex_unlock(lock);
  allow_forks();
}

void note_run(void* library) { solved_with = library; }

int was_forked_in_solve(void) { return forked_in_solve; }

static int is_in_solve(void) {
  const vpc_engine* engine = engine_calls();
  return is_in_run() || (engine && engine->is_calling());
}

void vpc_end_threads(void) {
  if (!solved_with || is_in_solve()) return;
  void (*end_threads)(int64_t wait) = symbol_in(solved_with, "Highs_resetGlobalScheduler");
  if (end_threads) end_threads(1);
  solved_with = NULL;
}

static void before_fork(void) {
  forking_in_solve = is_in_solve();
  vpc_end_threads();
  pthread_rwlock_wrlock(&gate);
  pthread_mutex_lock(&objects_lock);
}

static void in_parent(void) {
  pthread_mutex_unlock(&objects_lock);
  pthread_rwlock_unlock(&gate);
}

/* The next engine would pass the signals that are not its own to the handlers of the dead one. */
static void in_child(void) {
  pthread_mutex_unlock(&objects_lock);
  pthread_rwlock_init(&gate, NULL); /* Its writer had another thread's number. */
  forked_in_solve |= forking_in_solve;
  for (int number = 1; engine_is_loaded() && number < NSIG; number++) {
    struct sigaction now;
    if (with_engine[number].sa_handler != before_engine[number].sa_handler && sigaction(number, NULL, &now) == 0 &&
        now.sa_handler == with_engine[number].sa_handler)
      sigaction(number, &before_engine[number], NULL);
  }
  abandon_engine();
}

__attribute__((constructor)) static void watch_forks(void) { pthread_atfork(before_fork, in_parent, in_child); }

/* Returns a file in memory with the same bytes, or -1. */
static int copy_of(const char* path) {
  const int from = open(path, O_RDONLY | O_CLOEXEC), to = from < 0 ? -1 : syscall(SYS_memfd_create, "libvpc-engine", kCloseOnExec);
  ssize_t sent = to < 0 ? -1 : 1;
  while (sent > 0) sent = sendfile(to, from, NULL, INT_MAX / 2);
  if (from >= 0) close(from);
  if (sent < 0 && to >= 0) close(to);
  return sent < 0 ? -1 : to;
}

/* dlopen hands back what it has loaded from the same file, or under the same name. So each
 * generation has its own copy, and one more slash in the name. */
static void* open_copy(const char* path, int flags) {
  char name[64 + kMostEngines] = "/proc/self/fd";
  const int copy = engines < kMostEngines ? copy_of(path) : -1;
  if (copy < 0) return NULL;
  char* end = memset(name + strlen(name), '/', engines);
  sprintf(end + engines, "%d", copy);
  void* engine = dlopen(name, flags);
  close(copy);
  return engine;
}

/* As dlopen, but the engine is one that no ancestor has started. */
void* open_engine(const char* path, int flags) {
  for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &before_engine[number]);
  void* engine = engines ? open_copy(path, flags) : dlopen(path, flags);
  for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &with_engine[number]);
  engines += engine != NULL;
  return engine;
}
