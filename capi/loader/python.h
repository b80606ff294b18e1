/* What libvpc.so exports for the Python package alone. It may change with any release. */
#ifndef VPC_PYTHON_H
#define VPC_PYTHON_H

#include "../vpc.h"

/* Tells of a solve that no hook can see. An LP has no reason. */
void vpc_solving_elsewhere(const char* reason);

/* highspy hides the address of its Highs, so another address stands in for it in vpc.h.
 * This makes it known as a new object. It fails while that object is being solved. */
int vpc_new_object(const void* key);

/* Has this thread's next run take the key for its object. Returns the earlier key, if no run took it. */
const void* vpc_stand_in(const void* key);

/* Makes a solve that ran on a thread of highspy's the last of this thread, which has waited for it. */
void vpc_adopt_statistics(const char* json);

/* Ends the threads that HiGHS keeps for this one, unless it is within a solve. The next run starts its own. */
void vpc_end_threads(void);

/* The package keeps what names columns, and lends it for a run. These check nothing. */
int vpc_lend_priorities(const void* key, int count, const int* priorities);
int vpc_lend_kept_rows(const void* key, const vpc_row_view* rows);

/* Returns how many of the first rows of vpc_get_lazy_constraints are kept. */
int vpc_count_kept_rows(const void* key);

#endif
