/* Linked into each engine, with --wrap. It keeps the program's signal handlers off Go's stacks, which are too small.
 *
 * Go asks for SA_ONSTACK on every handler, but a program may install one without it at any time. So the signals are
 * blocked in Go's own threads, and in any other while it is in Go. They arrive when that thread leaves Go or calls a
 * callback, or when the solve next lets them in: see vpc_engine_admit_signals. */
#include "wraps.h"

__attribute__((visibility("default"))) void __real_crosscall2(void (*)(void*), void*, int, size_t);
REAL(sigaction);

/* Faults cannot wait, and Go preempts its threads by SIGURG. */
static sigset_t held_signals(void) {
  static const int open[] = {SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGSEGV, SIGSYS, SIGURG};
  sigset_t held;
  sigfillset(&held);
  for (size_t k = 0; k < sizeof open / sizeof *open; k++) sigdelset(&held, open[k]);
  return held;
}

static void (*gos_handler)(int, siginfo_t*, void*);
static __thread char known_to_go;

/* Go unblocks SIGCHLD, SIGPROF and a few more in a thread that is new to it, and SIGURG with them. So a SIGURG that
 * is left pending there comes at just that moment, and its handler can choose the mask that the thread goes on with. */
static void hold_again_at_start(void) {
  sigset_t urgent;
  sigemptyset(&urgent);
  sigaddset(&urgent, SIGURG);
  pthread_sigmask(SIG_BLOCK, &urgent, NULL);
  pthread_sigqueue(pthread_self(), SIGURG, (union sigval){.sival_ptr = &gos_handler});
  known_to_go = 1;
}

static void on_urgent(int number, siginfo_t* about, void* context) {
  const int left_pending = about->si_code == SI_QUEUE && about->si_value.sival_ptr == &gos_handler;
  if (!left_pending) return gos_handler(number, about, context);
  const sigset_t held = held_signals();
  for (int k = 1; k < NSIG; k++) /* The kernel's set is shorter than a sigset_t, so it is not written whole. */
    if (sigismember(&held, k) == 1) sigaddset(&((ucontext_t*)context)->uc_sigmask, k);
}

/* Go would move the handlers that it finds to a signal stack of 32 kB. Those of held signals stay as they are. */
int __wrap_sigaction(int number, const struct sigaction* action, struct sigaction* earlier) {
  const sigset_t held = held_signals();
  if (sigismember(&held, number) == 1) return __real_sigaction(number, NULL, earlier);
  if (number != SIGURG || !action || gos_handler) return __real_sigaction(number, action, earlier);
  struct sigaction in_front = *action;
  gos_handler = action->sa_sigaction;
  in_front.sa_sigaction = on_urgent;
  return __real_sigaction(number, &in_front, earlier);
}

/* Every call from C into Go passes through crosscall2. */
void __wrap_crosscall2(void (*function)(void*), void* arguments, int size, size_t context) {
  const sigset_t held = held_signals();
  sigset_t outside;
  pthread_sigmask(SIG_BLOCK, &held, &outside);
  if (!known_to_go) hold_again_at_start();
  __real_crosscall2(function, arguments, size, context);
  pthread_sigmask(SIG_SETMASK, &outside, NULL);
}

struct start {
  void* (*function)(void*);
  void* argument;
};

static void* start_thread(void* given) {
  const struct start start = *(struct start*)given;
  free(given);
  hold_again_at_start();
  return start.function(start.argument);
}

/* Go's later threads take the mask of its first. */
int create_holding_signals(pthread_t* thread, const pthread_attr_t* attributes, void* (*function)(void*),
                           void* argument) {
  struct start* start = malloc(sizeof *start);
  if (!start) return EAGAIN;
  *start = (struct start){function, argument};
  const sigset_t held = held_signals();
  sigset_t creators;
  pthread_sigmask(SIG_BLOCK, &held, &creators);
  const int error = __real_pthread_create(thread, attributes, start_thread, start);
  pthread_sigmask(SIG_SETMASK, &creators, NULL);
  if (error) free(start);
  return error;
}
