/* Highs::run and Highs_run, which pair a solve with its object's options and callbacks. */
#include "loader.h"

/* A call of either. A callback may make another within it. */
struct run {
  const void* highs;
  struct object* object;
  struct run* outer;
  int outer_depth;
  int hooked;   /* Whether a search has reached a hook. */
  int busy;     /* Whether the engine has its job. */
  enum { kNotNeeded, kWithEngine, kAlone } company; /* It holds for the whole run, though the room may change. */
  char why[kTextSize];                              /* Why it is alone. */
};

__thread int search_depth;
static __thread struct run* current;
static __thread const void* unwatched; /* What this thread is solving outside a run. */

static int has_lazy_constraints(const struct object* object) {
  for (int k = 0; k < object->callback_count; k++)
    if (object->callbacks[k].lazy) return 1;
  return 0;
}

int is_mip(void* library, const void* highs) {
  int (*columns)(const void*) = symbol_in(library, "Highs_getNumCol");
  /* Each result has room for the 64-bit integers of a HiGHS that is yet to be refused. */
  int (*kind_of)(const void*, int64_t, int64_t*) = symbol_in(library, "Highs_getColIntegrality");
  int (*option)(const void*, const char*, int64_t*) = symbol_in(library, "Highs_getBoolOptionValue");
  int64_t relaxed = 0, kind = 0;
  if (!columns || !kind_of || !option) return 1; /* So old a HiGHS is refused, which shows if it searches. */
  option(highs, "solve_relaxation", &relaxed);
  for (int j = relaxed ? 0 : columns(highs); j > 0 && !kind && kind_of(highs, j - 1, &kind) == 0;) j--;
  return kind != 0;
}

struct demand demand_of(void* library, const void* highs, int lazy) {
  static const char* const counts[] = {"Highs_getNumCol", "Highs_getNumRow", "Highs_getNumNz"};
  struct demand demand = {.threads = 1, .lazy = lazy};
  for (size_t k = 0; k < sizeof counts / sizeof *counts; k++) {
    int (*count)(const void*) = symbol_in(library, counts[k]);
    if (count) demand.entries += count(highs);
  }
  int64_t threads = 1;
  int (*option)(const void*, const char*, void*) = symbol_in(library, "Highs_getIntOptionValue");
  if (option && option(highs, "threads", &threads) == 0) demand.threads = (int)threads;
  return demand;
}

void begin_search(void) {
  if (!current) return;
  current->hooked = 1;
  if (current->company == kAlone) complain("%s", current->why);
}

static void put_back(const void** earlier) { unwatched = *earlier; }

/* Calls a function that solves an object outside any run of the program's. */
static int solve_unwatched(int (*how)(void*, int (*)(void*)), void* highs, int (*solve)(void*)) {
  __attribute__((cleanup(put_back))) const void* earlier = unwatched;
  unwatched = highs;
  return how ? how(highs, solve) : solve(highs);
}

/* A MIP solve that no run has started, such as that of feasibilityRelaxation, takes the same path as one of a run. */
int optimize(const struct place* place, void* highs) {
  const int is_new = !place->in_engine && highs != unwatched && !(current && current->highs == highs) && is_mip(place->library, highs);
  char why[kTextSize];
  const int ready = is_new && prepare_engine(place->library, demand_of(place->library, highs, 0), why);
  if (is_new && !ready) complain("%s", why);
  const function hook = engine_hook(place->library, kOptimize);
  int (*const solve)(void*) = (int (*)(void*))(hook ? hook : place->own);
  return is_new ? solve_unwatched(ready ? engine_run : NULL, highs, solve) : solve(highs);
}

int searches_alone(void) { return search_depth == 1 && current && current->company == kAlone; }

int is_in_run(void) { return current || search_depth; }

void describe_object(struct object* object, vpc_job* job) {
  const struct by_column* own = &object->by_column;
  *job = (vpc_job){.highs = (void*)object->highs, .interrupted = &object->interrupted, .calling = &object->calling};
  job->callbacks = object->callbacks, job->callback_count = object->callback_count;
  job->priorities = own->priorities, job->priority_count = own->priority_count;
  job->kept = own->rows, job->kept.count = own->kept;
  job->disjunctions = own->disjunctions.list, job->disjunction_count = own->disjunctions.count;
  choose_options(object == &no_object ? NULL : &object->settings, job);
}

/* A search that no run has started, such as that of feasibilityRelaxation, gets the defaults. */
static void begin_job(vpc_job* job) {
  struct run* run = current && !current->busy ? current : NULL;
  describe_object(run ? run->object : &no_object, job);
  job->run = run, job->blocked = blocked_by_program;
  if (run)
    run->busy = 1;
  else
    __atomic_store_n(job->interrupted, 0, __ATOMIC_SEQ_CST);
}

static void record(struct object* object, const char* statistics, const char* error) {
  LOCK_OBJECTS();
  keep_text(&object->statistics, statistics);
  keep_text(&object->error, error);
}

static void end_job(const vpc_job* job, const char* statistics, const char* line, const char* error) {
  struct run* run = job->run;
  if (run) run->busy = 0, record(run->object, statistics, error);
  if (!run && __atomic_load_n(job->interrupted, __ATOMIC_SEQ_CST)) fprintf(stderr, "vpc: %s\n", shortage);
  finished(statistics, line);
}

static int take_rows(const vpc_job* job, vpc_row_view rows, int kept) {
  return store_rows(&((struct run*)job->run)->object->by_column, rows, kept);
}

static int take_disjunction(const vpc_job* job, vpc_disjunction given) {
  return store_disjunction(&find_object(job->highs)->by_column.disjunctions, given);
}

const vpc_loader loader_calls = {begin_job, take_rows, end_job, take_disjunction};

/* Without the engine, a solve can do without its cuts and its say in branching, but not without its lazy constraints or disjunctions. */
static int solve(const struct place* place, struct run* run, void* highs) {
  int (*const own)(void*) = (int (*)(void*))place->own;
  struct object* object = run->object;
  const int lazy = has_lazy_constraints(object), enforces = lazy || vpc_has_disjunctions(highs);
  if (!object->callback_count && !enforces && !is_mip(place->library, highs)) return own(highs);
  run->company = prepare_engine(place->library, demand_of(place->library, highs, enforces), run->why) ? kWithEngine : kAlone;
  if (run->company == kWithEngine) return engine_run(highs, own);
  if (!enforces) return own(highs);
  fail("%s cannot be checked: %.900s", lazy ? "lazy constraints" : "indicator constraints and sets", run->why);
  record(object, "", last_failure());
  int (*clear)(void*) = symbol_in(place->library, "Highs_clearSolver");
  if (clear) clear(highs); /* An earlier solution must not pass for this run's. */
  return -1;
}

/* A search that was stopped for want of memory must not pass for one that the program interrupted. */
static int report_shortage(struct object* object) {
  fprintf(stderr, "vpc: %s\n", shortage);
  LOCK_OBJECTS();
  keep_text(&object->error, shortage);
  return fail("%s", shortage);
}

/* A library that binds its calls internally never reaches the hooks. That shows
 * as a MIP solve which they did not see. */
static void report_no_search(const struct run* run, void* library, void* highs, int status) {
  int (*info)(void*, const char*, int64_t*) = symbol_in(library, "Highs_getInt64InfoValue");
  int64_t nodes = -1;
  if (status >= 0 && info && info(highs, "mip_node_count", &nodes) == 0 && nodes >= 0)
    complain("this HiGHS library binds its own calls internally, so its search cannot be hooked");
  else if (getenv("VPC_REPORT") && run->company != kWithEngine)
    fprintf(stderr, "vpc: 0 cuts applied (no MIP search)\n");
}

static struct object* claim(const void* highs) {
  LOCK_OBJECTS();
  struct object* object = idle_object(highs);
  if (!object) return NULL;
  object->running = 1;
  __atomic_store_n(&object->interrupted, 0, __ATOMIC_SEQ_CST);
  return object;
}

/* Also runs when an exception from one of HiGHS's own callbacks ends the run. */
static void end_run(struct run* run) {
  current = run->outer, search_depth = run->outer_depth;
  LOCK_OBJECTS();
  run->object->running = 0;
}

static int watched_run(const char* name, const void* caller, void* highs) {
  const struct place place = place_of(name, caller, highs);
  if (!place.own) return complain("no HiGHS library defines %s: link with -lvpc -Wl,--no-as-needed -lhighs", name), -1;
  /* Highs_run calls Highs::run, and the engine solves LPs of its own. */
  const int continued = current && current->highs == highs && !__atomic_load_n(&current->object->calling, __ATOMIC_SEQ_CST);
  if (continued) return ((int (*)(void*))place.own)(highs);
  if (place.in_engine) return solve_unwatched(NULL, highs, (int (*)(void*))place.own);
  note_run(place.library);
  struct object* object = claim(highs);
  if (!object) return -1;
  const int outermost = !current && !search_depth;
  __attribute__((cleanup(end_run))) struct run run = {.highs = highs, .object = object, .outer = current, .outer_depth = search_depth};
  current = &run, search_depth = 0;
  record(object, "", "");
  if (outermost) begin_solve();
  const unsigned earlier = shortages();
  int status = solve(&place, &run, highs);
  if (status != 0 && run.company == kWithEngine && shortages() != earlier) status = report_shortage(object);
  if (outermost && !run.hooked) report_no_search(&run, place.library, highs, status);
  return status;
}

const char* vpc_ask(void* highs, const char* request, vpc_lazy_callback watch, void* data) {
  const struct place place = place_of("Highs_run", __builtin_return_address(0), highs);
  note_run(place.library);
  struct object* object = claim(highs);
  if (!object) return NULL;
  __attribute__((cleanup(end_run))) struct run run = {.highs = highs, .object = object, .outer = current, .outer_depth = search_depth};
  current = &run, search_depth = 0;
  if (!prepare_engine(place.library, demand_of(place.library, highs, 1), run.why)) return fail("%.900s", run.why), NULL;
  vpc_job job;
  begin_job(&job);
  job.callbacks = &(vpc_callback){.lazy = watch, .data = data}, job.callback_count = 1;
  const unsigned earlier = shortages();
  free(object->answer);
  object->answer = engine_answer(&job, request);
  return shortages() == earlier ? object->answer : (fail("%s", shortage), NULL);
}

/* The entry points that programs call. Defining them also makes a linker with --as-needed keep this library. */
int _ZN5Highs3runEv(void* highs) { return watched_run(__func__, __builtin_return_address(0), highs); }
int Highs_run(void* highs) { return watched_run(__func__, __builtin_return_address(0), highs); }
