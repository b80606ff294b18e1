/* Indicator constraints and special ordered sets, which belong to an object's model though HiGHS knows nothing of them. */
#include "loader.h"

#include <math.h>

static void free_disjunction(vpc_disjunction* one) { free((void*)one->values); }

void forget_disjunctions(struct disjunctions* all) {
  while (all->count) free_disjunction(&all->list[--all->count]);
  free(all->list);
  *all = (struct disjunctions){0};
}

/* The copy's arrays and name are one block, which begins at its values. */
int store_disjunction(struct disjunctions* all, vpc_disjunction given) {
  const size_t count = given.count, letters = given.name ? strlen(given.name) : 0;
  if (all->count == all->room) {
    vpc_disjunction* longer = realloc(all->list, (2 * all->room + 1) * sizeof *longer);
    if (!longer) return fail("out of memory");
    all->list = longer, all->room = 2 * all->room + 1;
  }
  double* values = calloc(count * (sizeof(double) + sizeof(int)) + letters + 1, 1);
  if (!values) return fail("out of memory");
  int* columns = (int*)(values + count);
  char* name = (char*)(columns + count);
  for (size_t k = 0; k < count; k++) columns[k] = given.columns[k], values[k] = given.kind ? 0 : given.values[k];
  if (letters) memcpy(name, given.name, letters);
  given.values = values, given.columns = columns, given.name = name;
  all->list[all->count++] = given;
  return 0;
}

/* moved has each column's new number, or -1. A column that goes leaves a row or a set, and takes along the indicator that it switches. */
void move_disjunctions(struct disjunctions* all, const int* moved) {
  int left = 0;
  for (vpc_disjunction* one = all->list; one < all->list + all->count; one++) {
    if (!one->kind && (one->binary = moved[one->binary]) < 0) {
      free_disjunction(one);
      continue;
    }
    int count = 0, *columns = (int*)one->columns;
    for (int k = 0; k < one->count; k++)
      if (moved[columns[k]] >= 0) ((double*)one->values)[count] = one->values[k], columns[count++] = moved[columns[k]];
    one->count = count;
    all->list[left++] = *one;
  }
  all->count = left;
}

int vpc_has_disjunctions(const void* highs) {
  const struct object* object = find_object(highs);
  return object && object->by_column.disjunctions.count;
}

/* HiGHS may pass over its whole matrix to give one column's bounds. So in a large model those of an integer are left to the run, which checks them anyway. */
static int may_be_binary(const void* caller, const void* highs, int column) {
  enum { kInteger = 1, kSemiInteger = 3, kQuickPass = 20000 };
  int kind = 0, count, entries = ((int (*)(const void*))own_version("Highs_getNumNz", caller, highs))(highs);
  double cost, lower, upper;
  ((int (*)(const void*, int, int*))own_version("Highs_getColIntegrality", caller, highs))(highs, column, &kind);
  const int is_integer = kind == kInteger || kind == kSemiInteger;
  if (is_integer && entries > kQuickPass - count_columns(caller, highs)) return 1;
  ((int (*)(const void*, int, int, int*, double*, double*, double*, int*, int*, int*, double*))own_version("Highs_getColsByRange", caller, highs))(
      highs, column, column, &count, &cost, &lower, &upper, &entries, NULL, NULL, NULL);
  return lower > -1 && upper < 2 && (is_integer || (lower == upper && (lower == 0 || lower == 1)));
}

static int by_number(const void* a, const void* b) { return *(const int*)a - *(const int*)b; }

static int check_distinct(int count, const int* columns) {
  int* sorted = malloc((count + 1) * sizeof *sorted);
  if (!sorted) return fail("out of memory");
  for (int k = 0; k < count; k++) sorted[k] = columns[k];
  qsort(sorted, count, sizeof *sorted, by_number);
  int result = 0;
  for (int k = 1; k < count && !result; k++)
    if (sorted[k] == sorted[k - 1]) result = fail("column %d is in the set twice", sorted[k]);
  free(sorted);
  return result;
}

static int add(const void* caller, void* highs, vpc_disjunction given) {
  if (given.count < 0) return fail("there are %d columns", given.count);
  if (given.count > 0 && (!given.columns || (!given.kind && !given.values))) return fail("an array is null");
  struct by_column* own = is_hooked(highs) ? idle_columns(highs) : NULL;
  if (!own) return -1;
  const int most = count_columns(caller, highs);
  if (check_range(given.count, given.columns, most)) return -1;
  if (given.kind ? check_distinct(given.count, given.columns) : check_range(1, &given.binary, most)) return -1;
  if (!given.kind && !may_be_binary(caller, highs, given.binary)) return fail("column %d is not binary", given.binary);
  for (int k = 0; k < given.count && !given.kind; k++)
    if (!(fabs(given.values[k]) < 1e15)) return fail("column %d has the coefficient %g", given.columns[k], given.values[k]);
  return store_disjunction(&own->disjunctions, given);
}

int vpc_add_indicator(void* highs, int binary, int value, int count, const int* indices, const double* values, double lower, double upper) {
  if (value != 0 && value != 1) return fail("the value is %d, and must be 0 or 1", value);
  if (!(lower <= upper && lower < 1e20 && upper > -1e20)) return fail("no value lies between the lower side %g and the upper side %g", lower, upper);
  return add(__builtin_return_address(0), highs, (vpc_disjunction){0, binary, value, count, indices, values, lower, upper, NULL});
}

int vpc_add_sos(void* highs, int kind, int count, const int* columns) {
  if (kind != 1 && kind != 2) return fail("the kind is %d, and must be 1 or 2", kind);
  return add(__builtin_return_address(0), highs, (vpc_disjunction){.kind = kind, .count = count, .columns = columns});
}

int vpc_clear_disjunctions(void* highs) {
  struct by_column* own = idle_columns(highs);
  if (own) forget_disjunctions(&own->disjunctions);
  return own ? 0 : -1;
}

int vpc_copy_disjunctions(const void* from, void* to) {
  const struct by_column* source = idle_columns(from);
  struct by_column* target = source ? idle_columns(to) : NULL;
  if (!target) return -1;
  for (int k = 0, count = source->disjunctions.count; k < count; k++)
    if (store_disjunction(&target->disjunctions, source->disjunctions.list[k])) return -1;
  return 0;
}

/* What HiGHS would work out as if the model had none. */
static int refuses(const char* what, const void* highs) {
  if (!vpc_has_disjunctions(highs)) return 0;
  fail("HiGHS's %s knows nothing of indicator constraints and special ordered sets", what);
  fprintf(stderr, "vpc: %s\n", last_failure());
  return 1;
}

int _ZN5Highs8presolveEv(void* highs) {
  return refuses("presolve", highs) ? -1 : ((int (*)(void*))own_version(CALLER, highs))(highs);
}

int _ZN5Highs21feasibilityRelaxationEdddPKdS1_S1_(void* highs, double lower, double upper, double side, void* lowers, void* uppers, void* sides) {
  if (refuses("feasibilityRelaxation", highs)) return -1;
  return ((int (*)(void*, double, double, double, void*, void*, void*))own_version(CALLER, highs))(highs, lower, upper, side, lowers, uppers, sides);
}
