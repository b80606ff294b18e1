/* The functions that a callback may call. The engine answers them. */
#include "loader.h"

#define ASK(function, ...)                                                                            \
  char why[VPC_TEXT_SIZE];                                                                            \
  const vpc_engine* engine = engine_calls();                                                          \
  if (!engine || !call) return fail("%s works only within a callback, with its call", __func__);      \
  const int result = engine->function((uintptr_t)call, why, __VA_ARGS__);                             \
  return result < 0 ? fail("%s", why) : result

/* Go has no const, but writes to none of these. */
int vpc_add_cut(vpc_call* call, int count, const int* indices, const double* values, double lower, double upper) {
  if (is_short()) return fail("%s", shortage); /* Go keeps each cut, and a callback sees no interrupt. */
  ASK(add_cut, count, (int*)indices, (double*)values, lower, upper);
}

int vpc_offer_solution(vpc_call* call, const double* x) { ASK(offer, (double*)x); }

int vpc_get_bounds(vpc_call* call, double* lower, double* upper) { ASK(bounds, 0, lower, upper); }

int vpc_get_global_bounds(vpc_call* call, double* lower, double* upper) { ASK(bounds, 1, lower, upper); }

int vpc_get_incumbent(vpc_call* call, double* x, double* objective) { ASK(incumbent, x, objective); }

int vpc_get_rows(vpc_call* call, vpc_row_view* rows) { ASK(rows, rows); }

int vpc_get_tableau_row(vpc_call* call, int column, double* columns, double* rows) { ASK(tableau_row, column, columns, rows); }

int vpc_get_dual_bound(vpc_call* call, double* bound) { ASK(dual_bound, bound); }

int vpc_get_candidates(vpc_call* call, int* columns) { ASK(candidates, columns); }

int vpc_branch_on(vpc_call* call, int column) { ASK(branch_on, column); }
