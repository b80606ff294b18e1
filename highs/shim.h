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

/* How a run must differ from HiGHS's own, for what is attached to it. */
typedef struct {
  int checks;         /* Each solution and the answer are checked on the user's model. Any of the others needs it. */
  int original_space; /* No presolve at all. */
  int maps;           /* Go is told of presolve's reductions, which must be affine. */
  int lazy;           /* Go has a say in each solution. */
  int steers;         /* Go has a say in branching, for which the model's integer columns must remain. */
} vpc_needs;

int vpc_run(vpc_solver*, uintptr_t search, vpc_needs, vpc_outcome*);
/* The same for a Highs object of another program's, which run solves. */
int vpc_run_foreign(void* highs, int (*run)(void*));
const char* vpc_status_name(vpc_solver*, int status);

/* A list of ≥ rows on their way from Go to an LP. */
typedef struct vpc_rows vpc_rows;
void vpc_rows_append(vpc_rows*, int entries, const int* index, const double* value, double rhs);

/* A tree round follows one of HiGHS's, at the start of a dive. A node is any, once it is solved. */
enum { VPC_ROOT_ROUND, VPC_ROOT_END, VPC_TREE_ROUND, VPC_NODE, VPC_BRANCHING, VPC_SUB_MIP,
       /* These are for a companion alone. A pause has no LP. */
       VPC_BEFORE_ROUND, VPC_PAUSE, VPC_SUB_MIP_PAUSE,
       /* HiGHS is about to choose the column to branch on. */
       VPC_CHOICE };
/* What Go has made of a sub-MIP. */
enum { VPC_LEFT_OPEN, VPC_SAMPLED, VPC_EXHAUSTED };

/* Where the search stands when it calls Go. */
typedef struct {
  vpc_lp lp, given; /* The node's, and the model before presolve. */
  const double *local_lower, *local_upper, *global_lower, *global_upper, *incumbent;
  int place, depth, round, restarts, worker, model_rows;
  int64_t nodes, iterations, work;
  int64_t booked; /* Go sets it: iterations to add to a sub-MIP's. */
  double objective, bound, cutoff, target, incumbent_objective;
  uintptr_t space;
  vpc_rows* rows;
  void* site;

  /* Package beside describes these. Go sets the last three. */
  const int* origins;
  const double* reduced_incumbent;
  double objective_scale, absolute_gap, relative_gap, tolerance, closed;
  int symmetric; /* HiGHS has found symmetries. */
  int workers, urgent, oldest;
  int64_t next;
} vpc_node;

void vpc_pause_offer(vpc_node*, int restarts, int columns, const double* solution);
void vpc_pause_raise(vpc_node*, double level);
/* Takes the nodes that the companion's tree has had, and lets HiGHS log a line if one is due. */
void vpc_pause_show(vpc_node*, int64_t nodes);
/* Has HiGHS try the solutions that callbacks have offered. */
void vpc_pause_take_offers(vpc_node*);

/* Empties the node's rows into the LP, marks those that entered it, and returns their count. */
int vpc_node_add_cuts(vpc_node*, int force, uint8_t* entered);
/* Returns 0 if the column is basic. */
int vpc_node_inverse_row(vpc_node*, int column, double* row);
/* Returns whether the search must now stop. */
int vpc_node_offer(vpc_node*, const double* solution);
void vpc_node_pseudocosts(vpc_node*, double* down, double* up);

/* steering.go describes these. */
void vpc_node_ask_for_rounds(vpc_node*);
int vpc_node_take_over_probing(vpc_node*, int samples, int* columns);
void vpc_node_observe_branching(vpc_node*, int column, int up, double unit_gain);

/* At a choice, leaves HiGHS only these fractional columns. */
void vpc_node_set_candidates(vpc_node*, int count, const int* columns);

/* The factors from the values of the LP's columns and model rows to those of the given model's. */
int vpc_node_scales(vpc_node*, double* columns, double* rows);
/* Writes to HiGHS's log, if this thread is in a call from that search. */
void vpc_log(uintptr_t search, const char* line);
/* Polls HiGHS's limits and its interrupt callback, if this thread is in a call from that search. */
int vpc_must_stop(uintptr_t search);

enum { VPC_INTERRUPTED = 1, VPC_FAILED };

/* Which calls Go wants from a MIP search. go is its handle, or 0 if it wants none. */
typedef struct {
  uintptr_t go;
  vpc_lp given;
  const double* time_limit; /* The option, which a callback may change. */
  double seconds;           /* Of that, which earlier searches have taken. */
  int stock; /* No separator or cut callback is to be called. */
  int threads;
  int separates, every_node, prunes, sub_mips;
  int accompanied, rivalled; /* There is a companion, and it has a search of its own. */
  int stop, offers; /* Go sets them atomically, from any thread. The second counts the solutions that lazy callbacks have offered. */
} vpc_plan;

/* What presolve has made of the outer columns, which are those of the parent space or, if that
   is 0, the model's. Step k is column[k] = constant[k] + Σ value·x[index], from start[k] on. */
typedef struct {
  uintptr_t space, parent;
  int outer, columns, steps;
  const int *kept, *column, *start, *index;
  const double *lower, *upper, *constant, *value;
} vpc_reductions;

/* A point for the lazy callbacks, in a space or, if that is 0, in the model's columns. If it is
   the solution of an LP, rows takes those that the LP needs, and round counts its solves. */
typedef struct {
  uintptr_t space, lp;
  const double* point;
  int columns, integral, round;
  vpc_rows* rows;
  /* Within a search, in the model's columns and sense. The incumbent may be null. */
  int searching;
  const double* incumbent;
  double incumbent_objective, bound;
} vpc_query;

/* At a pause, fills in the query's incumbent and bound. */
void vpc_pause_situate(vpc_node*, vpc_query*);

/* A model for our exact search. Its objectives are minimised, and lack the offset. */
enum { /* As solver.Ending. */ VPC_UNFINISHED, VPC_FINISHED, VPC_LP_UNBOUNDED };
typedef struct {
  vpc_lp model;
  int written; /* So many of the known lazy rows are in it. */
  const double* start;
  double tolerance, absolute_gap, relative_gap;
  int64_t work;
  void* confirmation;
} vpc_task;

/* Returns whether a solution passes the check. */
int vpc_task_offer(vpc_task*, const double* x);
void vpc_task_show(vpc_task*, double bound, int64_t nodes);
/* Polls HiGHS's limits and its interrupt callback. */
int vpc_task_must_stop(vpc_task*);

/* The work at which a call of the user's code is booked. */
enum { VPC_CALL_WORK = 300000 };

enum { VPC_ACCEPTED, VPC_REJECTED };
enum { VPC_NO_TROUBLE, VPC_LAYOUT, VPC_UNBOUNDED, VPC_UNHOOKED, VPC_TROUBLE };

/* Defined in Go. */
uintptr_t vpcForeignBegins(vpc_needs*);
/* The caller frees the text, which may be null. */
char* vpcForeignReport(uintptr_t search);
int vpcForeignEnds(uintptr_t search);
void vpcRunBegins(uintptr_t search, vpc_lp* model, double tolerance);
void vpcSearchBegins(vpc_plan*);
/* The nodes are HiGHS's. */
void vpcSearchEnds(uintptr_t search, int64_t nodes);
void vpcPresolved(uintptr_t search, vpc_reductions*);
void vpcSubMipEnds(uintptr_t search, uintptr_t space);
void vpcRootEnds(uintptr_t search, double bound);
int vpcSeparate(uintptr_t search, vpc_node* node);
/* Overwrites a model's bounds, sides and entries with tamer ones. solver.Taming has the terms. */
void vpcTame(uintptr_t search, vpc_lp* model, double cutoff, int bold, double tolerance);
/* Returns the task's ending. */
int vpcConfirm(uintptr_t search, vpc_task* task);
int vpcCheck(uintptr_t search, vpc_query*);
/* Writes the oldest solution that a lazy callback has offered, in the given model's columns, and forgets it. */
void vpcNextOffer(uintptr_t search, vpc_lp* given, double* x);
/* Appends the lazy constraints from a number on. */
void vpcKnownRows(uintptr_t search, int from, vpc_rows* rows);
/* Returns how many of them it takes to reject each solution that has been. */
int vpcNeededRows(uintptr_t search);
/* Appends the cuts that cut callbacks have given under lazy constraints, and forgets them. */
void vpcTakeCuts(uintptr_t search, vpc_rows* rows);
/* Returns whether the caller has asked the run to stop. */
int vpcCancelled(uintptr_t search);
int vpcReport(uintptr_t search, int trouble, char* text);

#ifdef __cplusplus
}
#endif
#endif
