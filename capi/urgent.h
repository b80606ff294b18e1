/* SIGURG, by which Go preempts its threads. The loader checks it before a solve, and the engine during one. */
#ifndef VPC_URGENT_H
#define VPC_URGENT_H

#include <signal.h>
#include <stddef.h>

/* It cannot be blocked, so a handler that has replaced Go's must at least keep off Go's stacks. */
static inline void move_urgent_handler(void) {
  struct sigaction action;
  if (sigaction(SIGURG, NULL, &action) || action.sa_flags & SA_ONSTACK) return;
  action.sa_flags |= SA_ONSTACK;
  sigaction(SIGURG, &action, NULL);
}

#endif
