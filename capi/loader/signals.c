/* Tells the engine which signals the program takes during a solve. ../engine/wraps/signals.c has the whole scheme. */
#include "loader.h"
#include "../urgent.h"

static __thread sigset_t blocked;

/* Called before this thread may begin a solve in the engine, which blocks signals. */
void note_signals(void) {
  pthread_sigmask(SIG_BLOCK, NULL, &blocked);
  move_urgent_handler();
}

sigset_t blocked_by_program(void) { return blocked; }
