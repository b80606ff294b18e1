/* The calls between the hooks and Go, with a struct for each kind. Package host has the same in Go, and describes them. */
#ifndef VPC_CALLS_H
#define VPC_CALLS_H

#include "../binding/binding.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  int checks, original_space, maps, lazy, steers, disjunctive;
} vpc_needs;

int vpc_run(vpc_solver*, uintptr_t run, vpc_needs, vpc_outcome*);
/* The same for a Highs object of another program's, which run solves. */
int vpc_run_foreign(void* highs, int (*run)(void*));
/* These two act only if this thread is in a call from that run. */
void vpc_log(uintptr_t run, const char* line);
int vpc_must_stop(uintptr_t run);

/* A list of ≥ rows on their way from Go to an LP. */
typedef struct vpc_rows vpc_rows;
void vpc_rows_append(vpc_rows*, int entries, const int* index, const double* value, double rhs);

enum { VPC_INTERRUPTED = 1, VPC_FAILED };
typedef struct {
  vpc_lp given;
  const double* time_limit;
  double seconds;
  int stock, threads;
  int stop, offers; /* Go sets them atomically, from any thread. */
} vpc_search;

typedef struct {
  int separates, every_node, prunes, sub_mips;
  int pauses, one_worker, no_centre, late_symmetry, no_dear_probing;
} vpc_plan;

/* Step k is column[k] = constant[k] + Σ value·x[index], from start[k] on. */
typedef struct {
  uintptr_t space, parent;
  int outer, columns, steps;
  const int *kept, *column, *start, *index;
  const double *lower, *upper, *constant, *value;
} vpc_reductions;

typedef struct {
  vpc_lp lp;
  const double *local_lower, *local_upper, *global_lower, *global_upper, *incumbent;
  int depth, restarts, worker, workers, model_rows;
  int64_t nodes, iterations, work;
  double objective, bound, cutoff, target, incumbent_objective, tolerance;
  uintptr_t space;
  void* site;
} vpc_node;

int vpc_node_add_cuts(vpc_node*, int force, uint8_t* entered);
vpc_rows* vpc_node_rows(vpc_node*);
int vpc_node_inverse_row(vpc_node*, int column, double* row);
int vpc_node_offer(vpc_node*, const double* solution);
void vpc_node_pseudocosts(vpc_node*, double* down, double* up);
int vpc_node_scales(vpc_node*, double* columns, double* rows);
void vpc_node_ask_for_rounds(vpc_node*);
int vpc_node_take_over_probing(vpc_node*, int samples, int* columns);
void vpc_node_observe_branching(vpc_node*, int column, int up, double unit_gain);
void vpc_node_set_candidates(vpc_node*, int count, const int* columns);

enum { VPC_ROOT_ROUND, VPC_ROOT_END, VPC_DIVE_START, VPC_ANY_NODE };
typedef struct {
  vpc_node node;
  int place, number;
} vpc_round;

typedef struct {
  vpc_node node;
  int done, exhausted; /* Go sets these and the next. */
  int64_t iterations;
} vpc_sub_mip;

typedef struct {
  vpc_node node;
  int done;
  const int* origins;
  double objective_scale, absolute_gap, relative_gap;
} vpc_root;

typedef struct {
  int searching, columns;
  const double* incumbent;
  double incumbent_objective, bound;
} vpc_bounds;

typedef struct {
  int columns, restarts, workers, in_sub_mip, last;
  int64_t work, nodes;
  double offset, cutoff, target, bound, closed;
  const double* incumbent;
  double proved; /* What Go has raised the bound to in this pause. */
  void* site;
} vpc_pause;

typedef struct {
  int64_t next;
  int urgent, oldest;
} vpc_reply;

void vpc_pause_offer(vpc_pause*, int restarts, int columns, const double* solution);
void vpc_pause_raise(vpc_pause*, double level);
void vpc_pause_show(vpc_pause*, int64_t nodes);
void vpc_pause_take_offers(vpc_pause*);
vpc_bounds vpc_pause_bounds(vpc_pause*);

typedef struct {
  uintptr_t space;
  const double* x;
  int columns;
  vpc_bounds bounds;
} vpc_point;

typedef struct {
  vpc_point point;
  uintptr_t lp;
  int integral, round;
} vpc_lp_point;

enum { VPC_UNFINISHED, VPC_FINISHED, VPC_LP_UNBOUNDED }; /* As solver.Ending. */
typedef struct {
  vpc_lp model;
  int written;
  const double* start;
  double tolerance, absolute_gap, relative_gap;
  int64_t work;
  void* confirmation;
} vpc_task;

int vpc_task_offer(vpc_task*, const double* x);
void vpc_task_show(vpc_task*, double bound, int64_t nodes);
int vpc_task_must_stop(vpc_task*);

enum { VPC_WHOLE, VPC_PROBE, VPC_CONFINED, VPC_BRANCH, VPC_FEASIBILITY };           /* As disjunctive.Role. */
enum { VPC_SOLVED, VPC_IS_UNBOUNDED, VPC_UNBOUNDED_OR_INFEASIBLE, VPC_STOPPED }; /* As disjunctive.Ending. */
typedef struct {
  int exists, role, binaries, blamed;
  int ending; /* This and the bound are those of the model so far. */
  double bound;
} vpc_part;

typedef struct {
  int ending, columns;
  const double* x;
  double objective, bound;
} vpc_part_outcome;

enum { VPC_CALL_WORK = 300000 };
enum { VPC_LAYOUT, VPC_UNBOUNDED, VPC_UNHOOKED, VPC_TROUBLE };

/* Defined in Go. Each stands for a method of host.Run. */
uintptr_t vpcForeignBegins(vpc_needs*);
char* vpcForeignReport(uintptr_t run); /* The caller frees the text, which may be null. */
int vpcForeignEnds(uintptr_t run);
void vpcRunBegins(uintptr_t run, vpc_lp* model, double tolerance);
vpc_plan vpcSearchBegins(uintptr_t run, vpc_search*);
void vpcSearchEnds(uintptr_t run, int64_t nodes);
void vpcPresolved(uintptr_t run, vpc_reductions*);
void vpcSubMipEnds(uintptr_t run, uintptr_t space);
void vpcRootEnds(uintptr_t run, double bound);
int vpcSeparate(uintptr_t run, vpc_round*);
int vpcPrune(uintptr_t run, vpc_node*);
int vpcChoose(uintptr_t run, vpc_node*);
void vpcSolveSubMip(uintptr_t run, vpc_sub_mip*);
void vpcShowRoot(uintptr_t run, vpc_root*);
vpc_reply vpcPause(uintptr_t run, vpc_pause*);
void vpcTame(uintptr_t run, vpc_lp* model, double cutoff, int bold, double tolerance);
int vpcConfirm(uintptr_t run, vpc_task*);
int vpcAccepts(uintptr_t run, vpc_point*);
int vpcEnforce(uintptr_t run, vpc_lp_point*, vpc_rows* needed);
void vpcNextOffer(uintptr_t run, int columns, double* x);
void vpcKnownRows(uintptr_t run, int from, vpc_rows*);
int vpcNeededRows(uintptr_t run);
void vpcTakeCuts(uintptr_t run, vpc_rows*);
void vpcPartsBegin(uintptr_t run, vpc_lp* model, double tolerance, double absolute_gap, double relative_gap);
vpc_part vpcNextPart(uintptr_t run, vpc_rows*);
void vpcExtend(uintptr_t run, int columns, double* x);
int vpcHolds(uintptr_t run, int columns, double* x);
int vpcPartEnds(uintptr_t run, vpc_part_outcome*);
int vpcCancelled(uintptr_t run);
int vpcFailed(uintptr_t run);
void vpcReport(uintptr_t run, int trouble, char* text);

#ifdef __cplusplus
}
#endif
#endif
