/* Signal handlers as programs install them: without SA_ONSTACK, and with a large frame.
 * With PROGRAM defined it is a program, which installs one in a callback and solves under its signals. */
#define _GNU_SOURCE
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static _Atomic int handled, sending;
static pthread_t sender;

static void handle(int number) {
  char frame[256 * 1024];
  memset(frame, number, sizeof frame);
  __asm__ volatile("" : : "r"(frame) : "memory");
  handled++;
}

/* Go's signal stack is small, and only a handler of SIGURG runs on it. */
static void handle_urgent(int number) {
  char frame[8 * 1024];
  memset(frame, number, sizeof frame);
  __asm__ volatile("" : : "r"(frame) : "memory");
  handled++;
}

void install(int number) { signal(number, number == SIGURG ? handle_urgent : handle); }

int count(void) { return handled; }

/* It blocks the signal, so that a thread of the solve has to take it. */
static void* send_all(void* unused) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, NULL);
  for (int number; (number = sending); usleep(300)) kill(getpid(), number);
  return unused;
}

void start_sending(int number) {
  sending = number;
  pthread_create(&sender, NULL, send_all, NULL);
}

void stop_sending(void) {
  sending = 0;
  pthread_join(sender, NULL);
}

#ifdef PROGRAM
#include <stdio.h>
#include <vpc.h>

#include "interfaces/highs_c_api.h"

static int check(vpc_call* call, int columns, const double* x, void* data) {
  if (sending) return 0;
  install(SIGCHLD);
  start_sending(SIGCHLD);
  return 0;
}

int main(int arguments, char** words) {
  void* highs = Highs_create();
  Highs_setBoolOptionValue(highs, "output_flag", 0);
  Highs_readModel(highs, words[1]);
  vpc_add_lazy_constraints(highs, check, NULL);
  for (int k = 0; k < 20; k++) {
    Highs_clearSolver(highs);
    Highs_run(highs);
    printf("%.0f\n", Highs_getObjectiveValue(highs));
  }
  stop_sending();
  return count() == 0;
}
#endif
