/* What the files share that are linked into each engine, in front of the calls that Go's runtime makes. */
#ifndef VPC_WRAPS_H
#define VPC_WRAPS_H

#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>

#pragma GCC visibility push(hidden)

/* The linker gives these names to the C library's functions. */
#define REAL(name) __attribute__((visibility("default"))) __typeof__(name) __real_##name
REAL(pthread_create);

/* signals.c */
int create_holding_signals(pthread_t* thread, const pthread_attr_t* attributes, void* (*function)(void*),
                           void* argument);

#endif
