/* Each thread's last failure, and the statistics and problem of its last solve. */
#include "loader.h"

#include <stdarg.h>

const char no_statistics[] =
    "{\"calls\":0,\"node_calls\":0,\"generated\":0,\"strengthened\":0,\"applied\":0,\"seconds\":0,\"rejected\":{},"
    "\"lp_iterations\":0,\"bound_gain\":0,\"pruned\":0,\"solutions\":0,\"shifted\":0,\"nodes\":0,\"sub_mips\":0,\"bound_cuts\":0,"
    "\"applied_strengthened\":0,\"background_seconds\":0,\"waited_seconds\":0,"
    "\"exact\":false,\"checked_trees\":0,\"checked_steps\":0,\"activities\":{},"
    "\"cut_calls\":0,\"cuts_applied\":0,\"lazy_checks\":0,\"lazy_rejections\":0,\"lazy_constraints\":0,\"failures\":0}";

static __thread char failure[VPC_TEXT_SIZE];
static __thread char problem[kTextSize];
static __thread char statistics[4096];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* Of the complaints. */
static struct complaint {
  struct complaint* earlier;
  char text[];
}* complaints;

/* What follows a semicolon is detail, which may differ from one solve to the next. */
static int is_news(const char* text) {
  for (const struct complaint* c = complaints; c; c = c->earlier)
    if (strncmp(c->text, text, strcspn(text, ";") + 1) == 0) return 0;
  struct complaint* next = malloc(sizeof *next + strlen(text) + 1);
  if (next) strcpy(next->text, text), next->earlier = complaints, complaints = next;
  return 1;
}

/* Records why a solve has no cuts, and prints each reason once. */
void complain(const char* format, ...) {
  va_list values;
  va_start(values, format);
  vsnprintf(problem, sizeof problem, format, values);
  va_end(values);
  statistics[0] = 0;
  take_lock(&lock);
  const int news = is_news(problem);
  drop_lock(&lock);
  if (news) fprintf(stderr, "vpc: solving without cuts: %s\n", problem);
}

/* Writes why a solve cannot have the engine, and returns 0. */
int refuse(char why[kTextSize], const char* format, ...) {
  va_list values;
  va_start(values, format);
  vsnprintf(why, kTextSize, format, values);
  va_end(values);
  return 0;
}

/* Records why a function of vpc.h fails, and returns what it then does. */
int fail(const char* format, ...) {
  va_list values;
  va_start(values, format);
  vsnprintf(failure, sizeof failure, format, values);
  va_end(values);
  return -1;
}

const char* last_failure(void) { return failure[0] ? failure : NULL; }

void begin_solve(void) { statistics[0] = problem[0] = 0; }

void vpc_adopt_statistics(const char* json) { snprintf(statistics, sizeof statistics, "%s", json); }

/* Called by the engine at the end of a solve. Without statistics, the line is a refusal. */
void finished(const char* json, const char* line) {
  if (!*json) return complain("%s", line);
  vpc_adopt_statistics(json);
  if (getenv("VPC_REPORT")) fprintf(stderr, "vpc: %s\n", line);
}

/* A hidden HiGHS never calls us, so only the end of the program can tell of it. */
__attribute__((destructor)) static void report_unhookable(void) {
  char path[PATH_MAX];
  if (getenv("VPC_REPORT") && !complaints && find_unhookable(path, sizeof path))
    fprintf(stderr, "vpc: the HiGHS inside %s cannot be hooked, so any solve of its had no cuts\n", path);
}

int vpc_statistics(char* buffer, size_t size) {
  return snprintf(buffer, size, "%s", statistics[0] ? statistics : no_statistics);
}

const char* vpc_problem(void) { return problem[0] ? problem : NULL; }

const char* vpc_version(void) { return VPC_VERSION; }
