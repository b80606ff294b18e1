/* What libvpc.so exports for the Python package alone. It may change with any release. */
#ifndef VPC_PYTHON_H
#define VPC_PYTHON_H

#include "../vpc.h"

/* highspy hides the address of its Highs, but shows it when asked to delete an empty set of columns.
 * This returns the object that this thread has last so asked, once, and otherwise NULL. */
void* vpc_shown_object(void);

/* Forgets only the object's callbacks. It fails while the object is being solved. */
int vpc_forget_callbacks(void* highs);

/* Makes a solve that ran on a thread of highspy's the last of this thread, which has waited for it. */
void vpc_adopt_statistics(const char* json);

/* Has the engine work on a request, under the object's options and until vpc_interrupt. Both texts are JSON, as
 * ../engine/requests.go describes. The answer lasts until the object's next. It is NULL if the engine cannot be asked. */
const char* vpc_ask(void* highs, const char* request, vpc_lazy_callback watch, void* data);

int vpc_has_disjunctions(const void* highs);

/* Adds one model's disjunctions to another with the same columns. */
int vpc_copy_disjunctions(const void* from, void* to);

/* Ends the threads that HiGHS keeps for this one, unless it is within a solve. The next run starts its own. */
void vpc_end_threads(void);

#endif
