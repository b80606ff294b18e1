/* libvpc.so stands in front of the HiGHS that a program uses.
 *
 * It knows no class layout and holds no Go, so it is safe in any process. At the
 * first MIP solve it identifies the HiGHS that is calling. If that one can be
 * hooked, it loads the engine that was built for its version and string ABI, and
 * passes the hooks on. If not, it says why, and HiGHS solves without cuts. */
#ifndef VPC_LOADER_H
#define VPC_LOADER_H

#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../highs/symbols.h"
#include "vpc.h"

#pragma GCC visibility push(hidden)

/* Wide enough for each hook, also as other versions of HiGHS declare it. Integers and
 * doubles travel in registers of their own, so their order among each other is free. */
typedef intptr_t (*function)(void*, void*, void*, void*, void*, void*, double);

/* libraries.c */
void* library_at(const void* address);
void* own_library(void);
function original(const char* name, const void* caller, const void* object);
int find_unhookable(char* path, size_t size);

/* engine.c */
void prepare_engine(void* library);
function engine_hook(void* library, int hook);

/* state.c */
const char* current_mode(void);
void begin_solve(void);
void finished(const char* json, const char* line);
void complain(const char* format, ...) __attribute__((format(printf, 1, 2)));

#pragma GCC visibility pop
#endif
