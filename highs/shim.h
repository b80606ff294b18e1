/* The C face of HiGHS's C++ classes. No exception crosses it. */
#ifndef VPC_SHIM_H
#define VPC_SHIM_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Functions that return int give HiGHS's status: 0 done, 1 warning, -1 error. */

typedef struct vpc_solver vpc_solver;

/* A view of an LP and its solution, valid until HiGHS next changes them.
   The matrix is stored by columns. What does not exist is null. */
typedef struct {
  int columns, rows, maximize, quadratic;
  double offset;
  const double *cost, *column_lower, *column_upper, *row_lower, *row_upper;
  const int *start, *index;
  const double* value;
  const uint8_t* kind;
  const double *column_value, *column_dual, *row_value, *row_dual;
  const uint8_t *column_status, *row_status;
} vpc_lp;

typedef struct {
  int status, has_solution, is_mip;
  double objective, dual_bound;
  int64_t nodes, iterations;
} vpc_outcome;

typedef struct {
  char version[32], commit[32];
  int integer_bytes, same_strings, same_layout, hooked;
} vpc_identity;

void vpc_identify(vpc_identity* headers, vpc_identity* library);

int vpc_has_zlib(void);

vpc_solver* vpc_new(void);
void vpc_free(vpc_solver*);
const char* vpc_error(vpc_solver*);

int vpc_set_option(vpc_solver*, const char* name, const char* value);
const char* vpc_option(vpc_solver*, const char* name);

int vpc_read_model(vpc_solver*, const char* path);
int vpc_pass_model(vpc_solver*, const char* name, int columns, int rows, int maximize, double offset,
                   const double* cost, const double* lower, const double* upper, const int* kind,
                   const double* row_lower, const double* row_upper, const int* start, const int* index,
                   const double* value, const char* names);
int vpc_add_rows(vpc_solver*, int rows, const double* lower, const double* upper, const int* start,
                 const int* index, const double* value, const char* names);
void vpc_view(vpc_solver*, vpc_lp*);
const char* vpc_model_name(vpc_solver*);
const char* vpc_names(vpc_solver*, int* bytes);

enum { VPC_MODEL, VPC_PRESOLVED_MODEL, VPC_SOLUTION, VPC_BASIS };
int vpc_write(vpc_solver*, int what, const char* path);

int vpc_set_column_bounds(vpc_solver*, int column, double lower, double upper);
int vpc_set_basis(vpc_solver*, const uint8_t* columns, const uint8_t* rows);
int vpc_tableau_row(vpc_solver*, int variable, double* inverse_row);
int vpc_farkas_ray(vpc_solver*, double* ray);

typedef struct {
  int variable;
  double lower, upper;
} vpc_bound;

int vpc_checkpoint(vpc_solver*);
int vpc_probe(vpc_solver*, const vpc_bound*, int count, int rewind, int iterations, double cutoff, vpc_outcome*);

void vpc_set_interrupted(vpc_solver*, int interrupted);
int vpc_solve_lp(vpc_solver*, vpc_outcome*);
int vpc_run(vpc_solver*, uintptr_t search, int original_space, vpc_outcome*);
const char* vpc_status_name(vpc_solver*, int status);

enum { VPC_ROOT_ROUND, VPC_ROOT_END, VPC_TREE_ROUND, VPC_BRANCHING };

/* Where the search stands when it calls Go. */
typedef struct {
  vpc_lp lp;
  const double *local_lower, *local_upper, *global_lower, *global_upper;
  int place, depth, round, restarts, worker, model_rows;
  int64_t nodes, iterations;
  double objective, cutoff, target;
  void* site;
} vpc_node;

/* Cuts come as ≥ rows. applied[i] becomes 1 if cut i entered the LP or the bounds. */
int vpc_node_add_cuts(vpc_node*, int cuts, const double* rhs, const int* start, const int* index,
                      const double* value, uint8_t* applied);
/* Returns whether the search must now stop. */
int vpc_node_offer(vpc_node*, const double* solution);
void vpc_node_pseudocosts(vpc_node*, double* down, double* up);

/* The factors from the values of the LP's columns and model rows to those of the given model's. */
int vpc_node_scales(vpc_node*, double* columns, double* rows);
/* Polls HiGHS's limits and its interrupt callback, if this thread is in a call from that search. */
int vpc_must_stop(uintptr_t search);

/* Which calls Go wants from a solve. go is its handle, or 0 if it wants none. */
typedef struct {
  uintptr_t go;
  int separates, prunes;
} vpc_plan;

/* Defined in Go. */
void vpcSearchBegins(vpc_plan*, double time_limit);
void vpcSearchEnds(uintptr_t search, char* mismatched_class);
void vpcRootEnds(uintptr_t search, double bound);
int vpcSeparate(uintptr_t search, vpc_node* node);

#ifdef __cplusplus
}
#endif
#endif
