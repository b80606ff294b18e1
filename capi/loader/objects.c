/* The callbacks, options and results of each Highs, by its address. */
#include "loader.h"

/* Records are used again but never freed, so a signal handler can look for one without the lock. */
enum { kChains = 1021, kMarks = 65521 };
static struct object* _Atomic chains[kChains];
pthread_mutex_t objects_lock = PTHREAD_MUTEX_INITIALIZER;
struct object no_object;

/* By address, whether we saw an object being made. HiGHS makes too many to give each a record. */
static _Atomic char seen[kMarks];

void unlock_objects(const int* locked __attribute__((unused))) { pthread_mutex_unlock(&objects_lock); }

static struct object* in_chain_of(const void* highs, const void* wanted) {
  struct object* object = chains[(uintptr_t)highs % kChains];
  while (object && object->highs != wanted) object = object->next;
  return object;
}

struct object* find_object(const void* highs) { return highs ? in_chain_of(highs, highs) : NULL; }

/* Finds or makes a record. */
struct object* need_object(const void* highs) {
  if (!highs) return fail("the Highs object is null"), NULL;
  struct object* object = find_object(highs);
  if (!object && !(object = in_chain_of(highs, NULL))) {
    if (!(object = calloc(1, sizeof *object))) return fail("out of memory"), NULL;
    object->next = chains[(uintptr_t)highs % kChains];
    chains[(uintptr_t)highs % kChains] = object;
  }
  object->highs = highs;
  return object;
}

/* The same, for what cannot be done during a run. */
struct object* idle_object(const void* highs) {
  struct object* object = need_object(highs);
  return object && object->running ? (fail("the object is being solved"), NULL) : object;
}

/* An empty text is kept as none. */
void keep_text(char** place, const char* text) {
  free(*place);
  *place = *text ? strdup(text) : NULL;
}

/* An object that is gone is not running, even if a longjmp has hidden the end of its run. */
static int forget(const void* highs, int gone) {
  if (!find_object(highs)) return 0;
  LOCK_OBJECTS();
  struct object* object = gone ? find_object(highs) : idle_object(highs);
  if (!object) return -1;
  free(object->callbacks);
  forget_columns(&object->by_column, gone);
  keep_text(&object->statistics, "");
  keep_text(&object->error, "");
  keep_text(&object->answer, "");
  object->callbacks = NULL;
  object->callback_count = object->running = object->calling = object->settings.given = 0;
  if (object->by_column.disjunctions.count) return 0;
  forget_disjunctions(&object->by_column.disjunctions);
  object->highs = NULL;
  return 0;
}

int vpc_release(void* highs) { return highs ? forget(highs, 0) : fail("the Highs object is null"); }

int vpc_forget_callbacks(void* highs) {
  LOCK_OBJECTS();
  struct object* object = idle_object(highs);
  if (object) object->callback_count = 0;
  return object ? 0 : -1;
}

static void pass_on(const char* name, const void* caller, void* highs, const void* made) {
  void (*const own)(void*) = (void (*)(void*))own_version(name, caller, made);
  forget(highs, 1);
  own(highs);
}

/* Highs's destructor is inline, so in C++ only the next constructor shows that an object has gone. */
static void construct(const char* name, const void* caller, void* highs) {
  seen[(uintptr_t)highs % kMarks] = 1;
  pass_on(name, caller, highs, NULL);
}

void _ZN5HighsC1Ev(void* highs) { construct(__func__, __builtin_return_address(0), highs); }
void _ZN5HighsC2Ev(void* highs) { construct(__func__, __builtin_return_address(0), highs); }
void Highs_destroy(void* highs) { pass_on(__func__, __builtin_return_address(0), highs, highs); }

/* The runs of an object that was made without us would pass us by as well, so this is the only chance to say so. */
int is_hooked(const void* highs) {
  if (!highs) return fail("the Highs object is null"), 0;
  if (seen[(uintptr_t)highs % kMarks]) return 1;
  fail("this object's HiGHS does not call libvpc.so, so it cannot have callbacks or disjunctions: "
       "link with -lvpc before -lhighs, and with a shared HiGHS of one of the versions " VPC_HIGHS_VERSIONS);
  fprintf(stderr, "vpc: %s\n", last_failure());
  return 0;
}

static int add(void* highs, vpc_callback callback) {
  if (!callback.cut && !callback.lazy) return fail("the callback is null");
  if (!is_hooked(highs)) return -1;
  LOCK_OBJECTS();
  struct object* object = idle_object(highs);
  if (!object) return -1;
  vpc_callback* callbacks = realloc(object->callbacks, (object->callback_count + 1) * sizeof callback);
  if (!callbacks) return fail("out of memory");
  object->callbacks = callbacks;
  callbacks[object->callback_count++] = callback;
  return 0;
}

int vpc_add_cut_callback(void* highs, vpc_cut_callback callback, void* data, int frequency, int max_depth) {
  if (frequency < 1) return fail("frequency is %d, and must be at least 1", frequency);
  if (max_depth < VPC_ANY_DEPTH) return fail("max_depth is %d, and must be VPC_ANY_DEPTH or at least 0", max_depth);
  return add(highs, (vpc_callback){.cut = callback, .data = data, .frequency = frequency, .max_depth = max_depth});
}

int vpc_add_lazy_constraints(void* highs, vpc_lazy_callback callback, void* data) {
  return add(highs, (vpc_callback){.lazy = callback, .data = data});
}

int vpc_add_kept_lazy_constraints(void* highs, vpc_lazy_callback callback, void* data) {
  return add(highs, (vpc_callback){.lazy = callback, .data = data, .keeps = 1});
}

int vpc_add_branching_rule(void* highs, vpc_branching_rule rule, void* data) {
  return add(highs, (vpc_callback){.cut = rule, .data = data, .branches = 1});
}

void vpc_interrupt(void* highs) {
  struct object* object = find_object(highs);
  if (object) __atomic_store_n(&object->interrupted, 1, __ATOMIC_SEQ_CST);
}

/* A run begins by clearing its flag, so idle objects take no harm. */
void interrupt_all(void) {
  for (int k = 0; k < kChains; k++)
    for (struct object* object = chains[k]; object; object = object->next) __atomic_store_n(&object->interrupted, 1, __ATOMIC_SEQ_CST);
  __atomic_store_n(&no_object.interrupted, 1, __ATOMIC_SEQ_CST);
}

int vpc_statistics_of(const void* highs, char* buffer, size_t size) {
  LOCK_OBJECTS();
  const struct object* object = find_object(highs);
  return snprintf(buffer, size, "%s", object && object->statistics ? object->statistics : no_statistics);
}

const char* vpc_last_error(const void* highs) {
  if (!highs) return last_failure();
  LOCK_OBJECTS();
  const struct object* object = find_object(highs);
  return object ? object->error : NULL;
}
