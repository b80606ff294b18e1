/* highs-vpc for C and C++.
 *
 * Link with -lvpc before -lhighs, and every MIP solve of the program gets the
 * cuts. Nothing here has to be called.
 *
 * `highs` is what Highs_create returned, or in C++ the address of a Highs. Columns,
 * values and objectives are those of your own model. Unless its comment says
 * otherwise, a function returns 0, or -1 with the cause in vpc_last_error(NULL). */
#ifndef VPC_H
#define VPC_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Options */

/* Sets an option of `vpc solve` by its flag's name, such as "leaves" to "16", for the
 * object's later solves. "mode" is --vpc, and a switch takes "true" or "false". A null
 * value unsets the option. A null object sets the default for all solves, which
 * takes the place of the environment's VPC_MODE. */
int vpc_configure(void* highs, const char* name, const char* value);

/* Disjunctions
 *
 * They become part of the model, and add no row or column to it. They follow their columns when others are deleted,
 * and end with the model. Highs_readModel and Highs_writeModel take them along. None can be added during a run. */

/* Says that lower <= sum of values[k] * x[indices[k]] <= upper wherever the column binary has the value, 0 or 1.
 * An absent side is infinite, as it is from 1e20 on. The arrays are copied. */
int vpc_add_indicator(void* highs, int binary, int value, int count, const int* indices, const double* values, double lower, double upper);

/* Says that at most one of the columns is not zero if kind is 1. If it is 2, two may be, which must be neighbours in the list. */
int vpc_add_sos(void* highs, int kind, int count, const int* columns);

/* Removes all of both. */
int vpc_clear_disjunctions(void* highs);

/* Callbacks
 *
 * A callback returns 0. Any other value, a C++ exception or a bad cut stops the solve,
 * and the run returns kHighsStatusError. The callbacks of one solve are called one at
 * a time, though perhaps from HiGHS's worker threads. They may solve other objects.
 * Only Highs_run and Highs::run use them, and none can be added during a run. */

/* One call of a callback. Once that has returned, functions refuse it. */
typedef struct vpc_call vpc_call;

/* A node of the search, with its LP solved. */
typedef struct {
  int columns;
  const double* x;  /* The LP's solution. */
  double objective; /* The LP's. */
  int depth;        /* 0 at the root. */
  int round;        /* Of cuts at this node, from 0. */
  int64_t nodes;    /* Searched so far. */
} vpc_node_view;

typedef int (*vpc_cut_callback)(vpc_call* call, const vpc_node_view* node, void* data);
typedef int (*vpc_lazy_callback)(vpc_call* call, int columns, const double* x, void* data);

enum { VPC_ANY_DEPTH = -1 };

/* Calls back at the nodes whose depth is a multiple of frequency and at most max_depth.
 * The cuts must hold at every solution of the model. */
int vpc_add_cut_callback(void* highs, vpc_cut_callback callback, void* data, int frequency, int max_depth);

/* Calls back with each solution before it is accepted. A cut that x violates rejects it.
 * If this HiGHS cannot be hooked, this call or else the object's runs fail. */
int vpc_add_lazy_constraints(void* highs, vpc_lazy_callback callback, void* data);

/* The same, and the callback's cuts also hold in the object's later runs, outside the model. They follow their
 * columns when others are deleted. One is dropped with any of its own columns, and all are with the model. */
int vpc_add_kept_lazy_constraints(void* highs, vpc_lazy_callback callback, void* data);

/* Calls back before each branching. Unless the rule calls vpc_branch_on, the choice is
 * left to the next rule, and in the end to the priorities and HiGHS. */
typedef vpc_cut_callback vpc_branching_rule;
int vpc_add_branching_rule(void* highs, vpc_branching_rule rule, void* data);

/* In a rule, writes the fractional integer columns in increasing order, and returns how many there are.
 * The array needs room for all columns. */
int vpc_get_candidates(vpc_call* call, int* columns);

/* Chooses one of them. Any other column stops the solve. */
int vpc_branch_on(vpc_call* call, int column);

/* Has later runs branch only on the fractional columns of the highest priority. The default
 * is 0. Priorities follow their columns when others are deleted, and end with the model. */
int vpc_set_branching_priorities(void* highs, int count, const int* columns, const int* priorities);

/* Gives the cut lower <= sum of values[k] * x[indices[k]] <= upper, in a cut or lazy callback.
 * An absent side is infinite, as it is from 1e20 on. The arrays are copied. */
int vpc_add_cut(vpc_call* call, int count, const int* indices, const double* values, double lower, double upper);

/* The next three are for any callback. Each array has an element for each column, unless said otherwise. */

/* Writes the objective that no solution can beat. It is infinite until the search has one. */
int vpc_get_dual_bound(vpc_call* call, double* bound);

/* Returns 1 after writing the best solution so far, or 0 if there is none. */
int vpc_get_incumbent(vpc_call* call, double* x, double* objective);

/* Offers a solution, which becomes the incumbent if it is feasible and better. That of a lazy callback is tried after it has returned. */
int vpc_offer_solution(vpc_call* call, const double* x);

/* The next four need a node, which a lazy callback does not have. */

/* The bounds at the node, and those that hold in the whole tree. */
int vpc_get_bounds(vpc_call* call, double* lower, double* upper);
int vpc_get_global_bounds(vpc_call* call, double* lower, double* upper);

/* Row i has the entries from start[i] to before start[i + 1]. */
typedef struct {
  int count;
  const double *lower, *upper;
  const int *start, *index;
  const double* value;
} vpc_row_view;

/* The LP's present rows, cuts included. The arrays last until the callback returns. */
int vpc_get_rows(vpc_call* call, vpc_row_view* rows);

/* Returns 1 after writing the tableau's row of a basic column, or 0 if the column is not basic.
 * The row is: sum of columns[j] * x[j] + sum of rows[i] * (activity of row i) = 0, with
 * columns[column] = 1. rows has an element for each row of vpc_get_rows. */
int vpc_get_tableau_row(vpc_call* call, int column, double* columns, double* rows);

/* Ends the object's running MIP search soon, with the status kHighsModelStatusInterrupt.
 * It may be called from a callback, another thread or a signal handler. */
void vpc_interrupt(void* highs);

/* Forgets the object's callbacks, priorities, lazy constraints, options and statistics, as Highs_destroy
 * does, and as making a new object at its address does. Unlike those, it leaves the model its disjunctions.
 * It fails while the object is being solved. */
int vpc_release(void* highs);

/* Results */

/* Gives the different lazy constraints of the object's last run, with those kept from before it.
 * The arrays last until the object is next run or released, or loses columns. */
int vpc_get_lazy_constraints(const void* highs, vpc_row_view* rows);

/* Writes the statistics of this thread's last solve, as a JSON object, and
 * returns its length, in the manner of snprintf. 4096 bytes hold it. */
int vpc_statistics(char* buffer, size_t size);

/* The same for the object's last solve. */
int vpc_statistics_of(const void* highs, char* buffer, size_t size);

/* Returns why the object's last run failed in or for its callbacks or disjunctions, or for a memory limit, or else NULL.
 * With a null object, returns why this thread's last failed call of this header failed.
 * The text lasts until the next such run or call. */
const char* vpc_last_error(const void* highs);

/* Returns why this thread's last MIP solve could have no cuts, or NULL if it could. */
const char* vpc_problem(void);

/* Returns the version of highs-vpc. */
const char* vpc_version(void);

#ifdef __cplusplus
}
#endif
#endif
