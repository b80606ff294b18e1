/* The model files that the engine reads or writes in place of HiGHS: those with disjunctions, and the conflict of a MIP. */
#include "loader.h"

#include <unistd.h>

/* A std::string of either ABI begins with the address of its text. */
typedef const char* const* cxx_string;

static int by_highs(const struct place* place, void* highs, cxx_string path) { return ((int (*)(void*, cxx_string))place->own)(highs, path); }

/* Returns HiGHS's status. It may be within the object's run, for an option that names a file. */
static int by_engine(const struct place* place, void* highs, int task, cxx_string path) {
  char why[kTextSize];
  note_run(place->library);
  if (!prepare_engine(place->library, demand_of(place->library, highs, 1), why)) return fail("%.900s", why);
  vpc_job job;
  {
    LOCK_OBJECTS();
    struct object* object = need_object(highs);
    if (!object) return -1;
    if (!object->running) __atomic_store_n(&object->interrupted, 0, __ATOMIC_SEQ_CST);
    if (task == VPC_WRITE_CONFLICT && object->running) task = VPC_WRITE_ANY_CONFLICT;
  }
  describe_object(find_object(highs), &job);
  const int status = engine_file(&job, task, *path, why);
  return status < 0 ? fail("%.900s", why) : status;
}

/* HiGHS refuses each file that has a disjunction, so only then is there a reason to load the engine. */
static int read_model(const char* name, const void* caller, void* highs, cxx_string path) {
  const struct place place = place_of(name, caller, highs);
  const int status = by_highs(&place, highs, path);
  return status >= 0 || place.in_engine || access(*path, R_OK) ? status : by_engine(&place, highs, VPC_READ, path);
}

static int write_model(const char* name, const void* caller, void* highs, cxx_string path) {
  const struct place place = place_of(name, caller, highs);
  return vpc_has_disjunctions(highs) ? by_engine(&place, highs, VPC_WRITE, path) : by_highs(&place, highs, path);
}

static int write_conflict(const char* name, const void* caller, void* highs, cxx_string path) {
  const struct place place = place_of(name, caller, highs);
  char why[kTextSize];
  const int ours = (vpc_has_disjunctions(highs) || is_mip(place.library, highs)) && prepare_engine(place.library, demand_of(place.library, highs, 1), why);
  return ours ? by_engine(&place, highs, VPC_WRITE_CONFLICT, path) : by_highs(&place, highs, path);
}

#define IN_BOTH_ABIS(member, ours)                                                                                   \
  int _ZN5Highs##member##ERKSs(void* highs, cxx_string path) { return ours(CALLER, highs, path); }                   \
  int _ZN5Highs##member##ERKNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEE(void* highs, cxx_string path) { \
    return ours(CALLER, highs, path);                                                                                \
  }
IN_BOTH_ABIS(9readModel, read_model)
IN_BOTH_ABIS(10writeModel, write_model)
IN_BOTH_ABIS(13writeIisModel, write_conflict)
