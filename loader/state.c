/* The mode, the last solve's statistics and its problem: all that vpc.h gives. */
#include "loader.h"

#include <stdarg.h>

static const char* const modes[] = {"auto", "root", "nodes", "off"};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static const char* chosen_mode;
static char problem[PATH_MAX + 256];
static char statistics[4096];
static struct complaint {
  struct complaint* earlier;
  char text[];
}* complaints;

static const char* valid_mode(const char* mode) {
  for (size_t k = 0; mode && k < sizeof modes / sizeof *modes; k++)
    if (strcmp(mode, modes[k]) == 0) return modes[k];
  return NULL;
}

const char* current_mode(void) {
  const char* mode = getenv("VPC_MODE");
  return chosen_mode ? chosen_mode : mode && *mode ? valid_mode(mode) : modes[0];
}

static int is_news(const char* text) {
  for (const struct complaint* c = complaints; c; c = c->earlier)
    if (strcmp(c->text, text) == 0) return 0;
  struct complaint* next = malloc(sizeof *next + strlen(text) + 1);
  if (next) strcpy(next->text, text), next->earlier = complaints, complaints = next;
  return 1;
}

/* Records why a solve has no cuts, and prints each reason once. */
void complain(const char* format, ...) {
  va_list values;
  va_start(values, format);
  pthread_mutex_lock(&lock);
  vsnprintf(problem, sizeof problem, format, values);
  statistics[0] = 0;
  if (is_news(problem)) fprintf(stderr, "vpc: solving without cuts: %s\n", problem);
  pthread_mutex_unlock(&lock);
  va_end(values);
}

void begin_solve(void) {
  pthread_mutex_lock(&lock);
  statistics[0] = problem[0] = 0;
  pthread_mutex_unlock(&lock);
}

/* Called by the engine at the end of a solve. Without statistics, the line is a refusal. */
void finished(const char* json, const char* line) {
  if (!*json) return complain("%s", line);
  pthread_mutex_lock(&lock);
  snprintf(statistics, sizeof statistics, "%s", json);
  pthread_mutex_unlock(&lock);
  if (getenv("VPC_REPORT")) fprintf(stderr, "vpc: %s\n", line);
}

/* For the Python package, which sees solves that no hook can. An LP has no reason. */
void vpc_solving_elsewhere(const char* reason) {
  begin_solve();
  if (reason) complain("%s", reason);
}

/* A hidden HiGHS never calls us, so only the end of the program can tell of it. */
__attribute__((destructor)) static void report_unhookable(void) {
  char path[PATH_MAX];
  if (getenv("VPC_REPORT") && !complaints && find_unhookable(path, sizeof path))
    fprintf(stderr, "vpc: the HiGHS inside %s cannot be hooked, so any solve of its had no cuts\n", path);
}

int vpc_set_mode(const char* mode) {
  if (!valid_mode(mode)) return -1;
  chosen_mode = valid_mode(mode);
  return 0;
}

int vpc_statistics(char* buffer, size_t size) {
  static const char none[] =
      "{\"calls\":0,\"node_calls\":0,\"generated\":0,\"strengthened\":0,\"applied\":0,\"seconds\":0,\"rejected\":{},"
      "\"lp_iterations\":0,\"bound_gain\":0,\"pruned\":0,\"solutions\":0,\"shifted\":0,\"nodes\":0}";
  pthread_mutex_lock(&lock);
  const int length = snprintf(buffer, size, "%s", statistics[0] ? statistics : none);
  pthread_mutex_unlock(&lock);
  return length;
}

const char* vpc_problem(void) { return problem[0] ? problem : NULL; }

const char* vpc_version(void) { return VPC_VERSION; }
