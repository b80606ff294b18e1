/* What the loader and the engine know of each other. They are always built together. */
#ifndef VPC_CONNECT_H
#define VPC_CONNECT_H

#include <signal.h>

#include "options.h"
#include "vpc.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The value of an option of options.h: a word, or a number. A switch is 0 or 1. */
typedef struct {
  char word[128];
  double number;
} vpc_value;

/* One of the two functions is null. The first may be a branching rule. */
typedef struct {
  vpc_cut_callback cut;
  vpc_lazy_callback lazy;
  void* data;
  int frequency, max_depth, branches, keeps;
} vpc_callback;

/* An indicator constraint if kind is 0, and otherwise a special ordered set, which has only its columns. */
typedef struct {
  int kind, binary, value, count;
  const int* columns;
  const double* values;
  double lower, upper;
  const char* name;
} vpc_disjunction;

/* What a solve is to do. The flags are shared, and last until it has ended. */
typedef struct {
  vpc_value options[kOptions];
  const char* wrong_mode; /* VPC_MODE, if it names no mode. The options then have none. */
  const vpc_callback* callbacks;
  int callback_count;
  const int* priorities; /* Of the first columns. */
  int priority_count;
  vpc_row_view kept;    /* The lazy constraints of earlier solves. */
  const vpc_disjunction* disjunctions;
  int disjunction_count;
  void* highs;          /* Null in a search that no run has started. */
  int32_t* interrupted; /* Ends the search. */
  int32_t* calling;     /* The engine counts here the callbacks that are running. */
  sigset_t blocked;     /* The signals that the program has blocked in the thread that solves. */
  void* run;            /* The loader's own. */
} vpc_job;

/* All are called on the thread that runs the solve. */
typedef struct {
  void (*begin)(vpc_job*);
  /* Takes the solve's lazy constraints, of which so many first ones are kept. Returns -1 if memory has run out. */
  int (*found)(const vpc_job*, vpc_row_view rows, int kept);
  /* Without statistics, the line says why HiGHS could not be hooked. The error may be empty. */
  void (*end)(const vpc_job*, const char* statistics, const char* line, const char* error);
  /* Adds one to the model of the job's object. Returns -1 if memory has run out. */
  int (*store)(const vpc_job*, vpc_disjunction);
} vpc_loader;

enum { VPC_TEXT_SIZE = 1024 };

/* For the last, it is no error if there is none. */
enum { VPC_READ, VPC_WRITE, VPC_WRITE_CONFLICT, VPC_WRITE_ANY_CONFLICT };

/* The functions of vpc.h that take a call. After a failure, why holds up to VPC_TEXT_SIZE bytes. */
typedef struct {
  int (*add_cut)(uintptr_t call, char* why, int count, int* indices, double* values, double lower, double upper);
  int (*bounds)(uintptr_t call, char* why, int global, double* lower, double* upper);
  int (*incumbent)(uintptr_t call, char* why, double* x, double* objective);
  int (*rows)(uintptr_t call, char* why, vpc_row_view* rows);
  int (*tableau_row)(uintptr_t call, char* why, int column, double* columns, double* rows);
  int (*offer)(uintptr_t call, char* why, double* x);
  int (*dual_bound)(uintptr_t call, char* why, double* bound);
  int (*candidates)(uintptr_t call, char* why, int* columns);
  int (*branch_on)(uintptr_t call, char* why, int column);
  int (*is_calling)(void); /* Whether this thread is in a callback. */
  /* Answers a request of the Python package, in memory that the caller frees. The job's one callback is told of the progress. */
  char* (*answer)(vpc_job*, char* request);
  /* Reads or writes a file of the job's object, and returns HiGHS's status. */
  int (*file)(vpc_job*, int task, char* path, char* why);
} vpc_engine;

const vpc_engine* vpc_engine_connect(const vpc_loader*);

/* For Go, which cannot call through a pointer. */
void vpc_engine_begin(vpc_job*);
int vpc_engine_found(const vpc_job*, vpc_row_view rows, int kept);
int vpc_engine_store(const vpc_job*, vpc_disjunction);
void vpc_engine_end(const vpc_job*, const char* statistics, const char* line, const char* error);
/* Returns whether the callback returned 0, and writes to why if not. The view lacks its x. */
int vpc_engine_call(const vpc_job*, vpc_callback, uintptr_t call, vpc_node_view view, const double* x, char* why);
/* Runs the handlers of signals that wait because all of the program's threads are in Go. */
void vpc_engine_admit_signals(const vpc_job*);

#ifdef __cplusplus
}
#endif
#endif
