// What options, start and output files need of HiGHS, beyond shim.h.
#pragma once

#include "shim.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { VPC_OTHER_OPTION, VPC_INTEGER_OPTION, VPC_REAL_OPTION };

int vpc_option_kind(vpc_solver*, const char* name);
int vpc_log_file_is_open(vpc_solver*);
int vpc_is_mip(vpc_solver*);
int vpc_set_start(vpc_solver*, const double* column_value);
int vpc_set_row_sides(vpc_solver*, int row, double lower, double upper);
// names holds those of the columns and then of the rows, each ended by a zero byte.
int vpc_set_names(vpc_solver*, const char* names);
// Looks for an infeasible subsystem, which HiGHS keeps. feasible is set if there can be none.
int vpc_find_iis(vpc_solver*, int* found, int* feasible);
int vpc_write_iis_model(vpc_solver*, const char* path);

#ifdef __cplusplus
}
#endif
