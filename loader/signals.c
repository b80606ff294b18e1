/* Tells the engine which signals the program takes during a solve. in-engine/signals.c has the whole scheme. */
#include "loader.h"

static __thread sigset_t blocked;

/* Go's preemption cannot be blocked, so a handler that has replaced Go's must at least keep off Go's stacks. */
static void move_urgent_handler(void) {
  struct sigaction action;
  if (sigaction(SIGURG, NULL, &action) || action.sa_flags & SA_ONSTACK) return;
  action.sa_flags |= SA_ONSTACK;
  sigaction(SIGURG, &action, NULL);
}

/* Called before this thread may begin a solve in the engine, which blocks signals. */
void note_signals(void) {
  pthread_sigmask(SIG_BLOCK, NULL, &blocked);
  move_urgent_handler();
}

sigset_t blocked_by_program(void) { return blocked; }
