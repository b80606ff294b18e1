/* libvpc.so stands in front of the HiGHS that a program uses.
 *
 * It knows no class layout and holds no Go, so it is safe in any process. At the
 * start of the first MIP solve it identifies the HiGHS that is calling. If that one can be
 * hooked, and the process has room, it loads the engine that was built for its
 * version and string ABI, and passes the hooks on. If not, it says why, and HiGHS
 * solves without cuts, or not at all if it has lazy constraints. */
#ifndef VPC_LOADER_H
#define VPC_LOADER_H

#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../internal/host/binding/symbols.h"
#include "../connect.h"
#include "python.h"

#pragma GCC visibility push(hidden)

enum { kTextSize = PATH_MAX + 256 };

/* Wide enough for each hook, also as other versions of HiGHS declare it. Integers and
 * doubles travel in registers of their own, so their order among each other is free. */
typedef intptr_t (*function)(void*, void*, void*, void*, void*, void*, double);

/* libraries.c */
void* symbol_in(void* library, const char* name);
void* library_at(const void* address);
void* own_library(void);
int find_unhookable(char* path, size_t size);

/* A call of HiGHS's that has come to us instead, and where it was meant to go. */
struct place {
  const void *caller, *table;
  const char* name;
  function own; /* Null if no HiGHS defines it. */
  void* library;
  int in_engine; /* Whether the caller is. */
};
struct place place_of(const char* name, const void* caller, const void* object);
function own_version(const char* name, const void* caller, const void* object);
#define CALLER __func__, __builtin_return_address(0) /* The first two arguments, in a function that has HiGHS's name. */

/* room.c */
/* What a solve brings with it. */
struct demand {
  size_t entries; /* The model's columns, rows and nonzeros. */
  int threads;    /* HiGHS's option. */
  int lazy;       /* Whether it has lazy constraints, or for another reason cannot do without the engine. */
};
int claim_room(struct demand demand, int loaded, char why[kTextSize]);
void give_up_room(void);
int make_room(size_t bytes);
unsigned shortages(void); /* How often Go has drawn on the reserve. */
int is_short(void);
extern const char shortage[];

/* engine.c */
int prepare_engine(void* library, struct demand demand, char why[kTextSize]);
int engine_is_loaded(void);
function engine_hook(void* library, int hook);
int engine_run(void* highs, int (*run)(void*));
char* engine_answer(vpc_job* job, const char* request);
int engine_file(vpc_job* job, int task, const char* path, char why[kTextSize]);
const vpc_engine* engine_calls(void);
void abandon_engine(void);
extern __thread sigset_t blocked_by_program; /* As this thread last entered the engine. */

/* options.c */
struct settings {
  vpc_value values[kOptions];
  unsigned given; /* A bit for each option. */
};
void choose_options(const struct settings* own, vpc_job* job);

/* disjunctions.c */
struct disjunctions {
  vpc_disjunction* list;
  int count, room;
};
void forget_disjunctions(struct disjunctions*);
int store_disjunction(struct disjunctions*, vpc_disjunction);
void move_disjunctions(struct disjunctions*, const int* moved);

/* columns.c */
/* What an object has that names its model's columns. */
struct by_column {
  int *priorities, priority_count; /* Of the first columns. */
  vpc_row_view rows;               /* The lazy constraints, in one block that begins at lower. */
  int kept;                        /* So many first ones. */
  struct disjunctions disjunctions;
};
void forget_columns(struct by_column*, int with_model);
struct by_column* idle_columns(const void* highs);
int count_columns(const void* caller, const void* highs);
int check_range(int count, const int* columns, int most);
int store_rows(struct by_column*, vpc_row_view rows, int kept);

/* forks.c */
/* A fork waits until every thread has left what lies between these. They may nest. */
void delay_forks(void);
void allow_forks(void);
void take_lock(pthread_mutex_t*); /* It delays forks too. */
void drop_lock(pthread_mutex_t*);
void note_run(void* library);
void* open_engine(const char* path, int flags);
int was_forked_in_solve(void);

/* objects.c */
/* What we know of one Highs. The lock guards it, but callbacks do not change during a run. */
struct object {
  const void* _Atomic highs; /* Null while the record is free. */
  struct object* next;
  struct settings settings;
  struct by_column by_column;
  vpc_callback* callbacks;
  int callback_count, running;
  int32_t interrupted, calling;
  char *statistics, *error, *answer;
};
extern pthread_mutex_t objects_lock;
extern struct object no_object; /* Lends its flags to the searches that no run has started. */
struct object* find_object(const void* highs);
struct object* need_object(const void* highs); /* These two need the lock. */
struct object* idle_object(const void* highs);
int is_hooked(const void* highs);
void keep_text(char** place, const char* text);
void interrupt_all(void);

/* Holds objects_lock until the end of the scope. */
#define LOCK_OBJECTS() \
  __attribute__((cleanup(unlock_objects), unused)) const int locked = pthread_mutex_lock(&objects_lock)
void unlock_objects(const int* locked);

/* runs.c */
extern const vpc_loader loader_calls;
extern __thread int search_depth; /* Of nested MIP searches in this thread's run: a sub-MIP is at 2. */
int is_mip(void* library, const void* highs);
struct demand demand_of(void* library, const void* highs, int lazy);
void describe_object(struct object*, vpc_job*);
void begin_search(void);
int optimize(const struct place* place, void* highs);
int searches_alone(void);
int is_in_run(void);

/* state.c */
extern const char no_statistics[];
void begin_solve(void);
void finished(const char* json, const char* line);
void complain(const char* format, ...) __attribute__((format(printf, 1, 2)));
int refuse(char why[kTextSize], const char* format, ...) __attribute__((format(printf, 2, 3)));
int fail(const char* format, ...) __attribute__((format(printf, 1, 2)));
const char* last_failure(void);

#pragma GCC visibility pop
#endif
