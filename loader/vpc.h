/* highs-vpc for C and C++.
 *
 * Link with -lvpc before -lhighs, and every MIP solve of the program gets the
 * cuts. Nothing here has to be called. */
#ifndef VPC_H
#define VPC_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Sets the mode of later solves: "auto", "root", "nodes" or "off". It takes the
 * place of the environment's VPC_MODE. Returns 0, or -1 for any other text. */
int vpc_set_mode(const char* mode);

/* Writes the statistics of the last solve to end, as a JSON object, and
 * returns its length, in the manner of snprintf. */
int vpc_statistics(char* buffer, size_t size);

/* Returns why the last MIP solve could have no cuts, or NULL if it could. */
const char* vpc_problem(void);

/* Returns the version of highs-vpc. */
const char* vpc_version(void);

#ifdef __cplusplus
}
#endif
#endif
