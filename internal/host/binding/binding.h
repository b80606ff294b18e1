/* The C face of HiGHS's C++ classes. No exception crosses it. */
#ifndef VPC_BINDING_H
#define VPC_BINDING_H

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
/* Wraps a Highs of the program's, which vpc_free leaves alone. */
vpc_solver* vpc_borrow(void* highs);
void vpc_free(vpc_solver*);
const char* vpc_error(vpc_solver*);
void vpc_say(vpc_solver*, const char* line);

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

int vpc_checkpoint(vpc_solver*);
int vpc_probe(vpc_solver*, int count, const int* variables, const double* lower, const double* upper,
              int rewind, int iterations, double cutoff, vpc_outcome*);

void vpc_set_interrupted(vpc_solver*, int interrupted);
int vpc_solve_lp(vpc_solver*, vpc_outcome*);

const char* vpc_status_name(vpc_solver*, int status);

enum { VPC_OTHER_OPTION, VPC_INTEGER_OPTION, VPC_REAL_OPTION };

int vpc_option_kind(vpc_solver*, const char* name);
int vpc_log_file_is_open(vpc_solver*);
int vpc_is_mip(vpc_solver*);
int vpc_set_start(vpc_solver*, const double* column_value);
int vpc_set_row_sides(vpc_solver*, int row, double lower, double upper);
/* names holds those of the columns and then of the rows, each ended by a zero byte. */
int vpc_set_names(vpc_solver*, const char* names);

#ifdef __cplusplus
}
#endif
#endif
