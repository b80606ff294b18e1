/* Highs::run and Highs_run, which pair a solve with its object's options and callbacks. */
#include "loader.h"

/* A call of either. A callback may make another within it. */
struct run {
  const void* highs;
  struct object* object;
  struct run* outer;
  int outer_depth;
  int searched; /* Whether a hook was reached, or the engine has reported. */
  int busy;     /* Whether the engine has its job. */
};

__thread int search_depth;
static __thread struct run* current;
static __thread const void* stand_in;

const void* vpc_stand_in(const void* key) {
  const void* unused = stand_in;
  stand_in = key;
  return unused;
}

void begin_search(void* library) {
  char why[kTextSize];
  if (current) current->searched = 1;
  if (!prepare_engine(library, why)) complain("%s", why);
}

/* A search that no run has started, such as that of feasibilityRelaxation, gets the defaults. */
static void begin_job(vpc_job* job) {
  static int32_t never;
  struct run* run = current && !current->busy ? current : NULL;
  *job = (vpc_job){.interrupted = &never, .calling = &never, .run = run};
  choose_options(run ? &run->object->settings : NULL, job);
  if (!run) return;
  run->busy = run->searched = 1;
  job->callbacks = run->object->callbacks, job->callback_count = run->object->callback_count;
  job->interrupted = &run->object->interrupted, job->calling = &run->object->calling;
}

static void record(struct object* object, const char* statistics, const char* error) {
  pthread_mutex_lock(&objects_lock);
  keep_text(&object->statistics, statistics);
  keep_text(&object->error, error);
  pthread_mutex_unlock(&objects_lock);
}

static void end_job(const vpc_job* job, const char* statistics, const char* line, const char* error) {
  struct run* run = job->run;
  if (run) run->busy = 0, record(run->object, statistics, error);
  finished(statistics, line);
}

const vpc_loader loader_calls = {begin_job, end_job};

static int has_lazy_constraints(const struct object* object) {
  for (int k = 0; k < object->callback_count; k++)
    if (object->callbacks[k].lazy) return 1;
  return 0;
}

/* Without the engine, a solve can do without its cut callbacks, but not without its check. */
static int solve(const struct place* place, struct object* object, void* highs) {
  int (*const own)(void*) = (int (*)(void*))place->own;
  char why[kTextSize];
  if (!object->callback_count) return own(highs);
  if (prepare_engine(place->library, why)) return engine_run(highs, own);
  if (!has_lazy_constraints(object)) return own(highs);
  fail("lazy constraints cannot be checked: %.900s", why);
  record(object, "", last_failure());
  int (*clear)(void*) = dlsym(place->library, "Highs_clearSolver");
  if (clear) clear(highs); /* An earlier solution must not pass for this run's. */
  return -1;
}

/* A library that binds its calls internally never reaches the hooks. That shows
 * as a MIP solve which they did not see. */
static void report_no_search(void* library, void* highs, int status) {
  int (*info)(void*, const char*, int64_t*) = dlsym(library, "Highs_getInt64InfoValue");
  int64_t nodes = -1;
  if (status >= 0 && info && info(highs, "mip_node_count", &nodes) == 0 && nodes >= 0)
    complain("this HiGHS library binds its own calls internally, so its search cannot be hooked");
  else if (getenv("VPC_REPORT"))
    fprintf(stderr, "vpc: 0 cuts applied (no MIP search)\n");
}

static struct object* claim(const void* key) {
  pthread_mutex_lock(&objects_lock);
  struct object* object = need_object(key);
  if (object && object->running) {
    fail("the object is being solved, and cannot be run again until that has ended");
    object = NULL;
  } else if (object) {
    object->running = 1;
    __atomic_store_n(&object->interrupted, 0, __ATOMIC_SEQ_CST);
  }
  pthread_mutex_unlock(&objects_lock);
  return object;
}

/* Also runs when an exception from one of HiGHS's own callbacks ends the run. */
static void end_run(struct run* run) {
  current = run->outer, search_depth = run->outer_depth;
  pthread_mutex_lock(&objects_lock);
  run->object->running = 0;
  pthread_mutex_unlock(&objects_lock);
}

static int watched_run(const char* name, const void* caller, void* highs) {
  const struct place place = place_of(name, caller, highs);
  if (!place.own) return complain("no HiGHS library defines %s: link with -lvpc -Wl,--no-as-needed -lhighs", name), -1;
  /* Highs_run calls Highs::run, and the engine solves LPs of its own. */
  const int continued = current && current->highs == highs && !__atomic_load_n(&current->object->calling, __ATOMIC_SEQ_CST);
  if (continued || place.in_engine) return ((int (*)(void*))place.own)(highs);
  const void* key = vpc_stand_in(NULL);
  struct object* object = claim(key ? key : highs);
  if (!object) return -1;
  const int outermost = !current && !search_depth;
  __attribute__((cleanup(end_run))) struct run run = {highs, object, current, search_depth, 0, 0};
  current = &run, search_depth = 0;
  record(object, "", "");
  if (outermost) begin_solve();
  const int status = solve(&place, object, highs);
  if (outermost && !run.searched) report_no_search(place.library, highs, status);
  return status;
}

/* The entry points that programs call. Defining them also makes a linker with --as-needed keep this library. */
int _ZN5Highs3runEv(void* highs) { return watched_run(__func__, __builtin_return_address(0), highs); }
int Highs_run(void* highs) { return watched_run(__func__, __builtin_return_address(0), highs); }
