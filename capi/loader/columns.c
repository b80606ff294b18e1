/* Branching priorities, lazy constraints and disjunctions, which follow their columns through changes of the model.
 * HiGHS lets only one thread use an object, so they need no lock. */
#include "loader.h"

void forget_columns(struct by_column* own, int with_model) {
  if (with_model) forget_disjunctions(&own->disjunctions);
  free(own->priorities);
  free((void*)own->rows.lower);
  *own = (struct by_column){.disjunctions = own->disjunctions};
}

static void* place_at(char** next, const void* from, size_t bytes) {
  void* place = memcpy(*next, from, bytes);
  *next += bytes;
  return place;
}

int store_rows(struct by_column* own, vpc_row_view rows, int kept) {
  const size_t count = rows.count, entries = rows.start[count];
  char* next = malloc((2 * count + entries) * sizeof(double) + (count + 1 + entries) * sizeof(int));
  if (!next) return fail("out of memory");
  free((void*)own->rows.lower);
  own->rows.lower = place_at(&next, rows.lower, count * sizeof(double));
  own->rows.upper = place_at(&next, rows.upper, count * sizeof(double));
  own->rows.value = place_at(&next, rows.value, entries * sizeof(double));
  own->rows.start = place_at(&next, rows.start, (count + 1) * sizeof(int));
  own->rows.index = place_at(&next, rows.index, entries * sizeof(int));
  own->rows.count = rows.count, own->kept = kept;
  return 0;
}

/* Returns those of an object that is not being solved. */
struct by_column* idle_columns(const void* highs) {
  LOCK_OBJECTS();
  struct object* object = idle_object(highs);
  return object ? &object->by_column : NULL;
}

static int widen_priorities(struct by_column* own, int count) {
  if (count <= own->priority_count) return 0;
  int* wider = realloc(own->priorities, count * sizeof *wider);
  if (!wider) return fail("out of memory");
  memset(wider + own->priority_count, 0, (count - own->priority_count) * sizeof *wider);
  own->priorities = wider, own->priority_count = count;
  return 0;
}

int count_columns(const void* caller, const void* highs) {
  return ((int (*)(const void*))own_version("Highs_getNumCol", caller, highs))(highs);
}

int check_range(int count, const int* columns, int most) {
  for (int k = 0; k < count; k++)
    if (columns[k] < 0 || columns[k] >= most) return fail("column %d is out of range, as the model has %d columns", columns[k], most);
  return 0;
}

int vpc_set_branching_priorities(void* highs, int count, const int* columns, const int* priorities) {
  if (count < 0) return fail("there are %d priorities", count);
  if (count > 0 && (!columns || !priorities)) return fail("an array is null");
  struct by_column* own = is_hooked(highs) ? idle_columns(highs) : NULL;
  if (!own) return -1;
  const int most = count_columns(__builtin_return_address(0), highs);
  if (check_range(count, columns, most) || widen_priorities(own, most)) return -1;
  for (int k = 0; k < count; k++) own->priorities[columns[k]] = priorities[k];
  return 0;
}

int vpc_get_lazy_constraints(const void* highs, vpc_row_view* rows) {
  static const int no_entries = 0;
  if (!rows) return fail("the view is null");
  const struct by_column* own = idle_columns(highs);
  if (own) *rows = own->rows.start ? own->rows : (vpc_row_view){.start = &no_entries};
  return own ? 0 : -1;
}

/* moved has each column's new number, or -1. Without one of its columns, a row may no longer be what its callback would give. */
static void follow(struct by_column* own, const int* moved) {
  int columns = 0, count = 0, kept = 0;
  for (int j = 0; j < own->priority_count; j++)
    if (moved[j] >= 0) own->priorities[columns++] = own->priorities[j];
  own->priority_count = columns;
  double *lower = (double*)own->rows.lower, *upper = (double*)own->rows.upper, *value = (double*)own->rows.value;
  int *start = (int*)own->rows.start, *index = (int*)own->rows.index;
  for (int i = 0, first = 0, end; i < own->rows.count; i++, first = end) {
    int next = start[count], k = first;
    for (end = start[i + 1]; k < end && moved[index[k]] >= 0; k++) index[next] = moved[index[k]], value[next++] = value[k];
    if (k < end) continue;
    lower[count] = lower[i], upper[count] = upper[i], start[++count] = next;
    kept += i < own->kept;
  }
  own->rows.count = count, own->kept = kept;
  move_disjunctions(&own->disjunctions, moved);
}

/* HiGHS also changes models within a run, and puts them back. */
static struct by_column* to_follow(const void* highs) {
  struct object* object = find_object(highs);
  struct by_column* own = object && !object->running ? &object->by_column : NULL;
  return own && (own->priority_count || own->rows.count || own->disjunctions.count) ? own : NULL;
}

/* The columns that go: a range, a set, or those marked in a mask. */
struct deletion {
  int from, to, count;
  const int *set, *mask;
};

static int delete_columns(const char* name, const void* caller, void* highs, struct deletion which, void* first, void* second) {
  struct by_column* own = to_follow(highs);
  const int before = own ? count_columns(caller, highs) : 0;
  int *moved = own ? calloc(before + 1, sizeof *moved) : NULL, left = 0;
  if (own && !moved) return fail("out of memory");
  for (int k = 0; moved && which.set && k < which.count; k++)
    if (0 <= which.set[k] && which.set[k] < before) moved[which.set[k]] = -1;
  for (int j = 0; moved && j < before; j++)
    moved[j] = moved[j] || (which.from <= j && j <= which.to) || (which.mask && which.mask[j]) ? -1 : left++;
  const int status = own_version(name, caller, highs)(highs, first, second, NULL, NULL, NULL, 0);
  const int after = own ? count_columns(caller, highs) : 0;
  if (after != before && after == left)
    follow(own, moved);
  else if (after != before) /* Better none than on the wrong columns. */
    forget_columns(own, 1);
  free(moved);
  return status;
}

#define WORD(number) ((void*)(intptr_t)(number))

static __thread void* shown;

void* vpc_shown_object(void) {
  void* highs = shown;
  shown = NULL;
  return highs;
}

/* The three forms of Highs::deleteCols, which the C functions call too. */
int _ZN5Highs10deleteColsEii(void* highs, int from, int to) {
  return delete_columns(CALLER, highs, (struct deletion){.from = from, .to = to}, WORD(from), WORD(to));
}

int _ZN5Highs10deleteColsEiPKi(void* highs, int count, int* set) {
  if (count == 0) {
    shown = highs;
    return 0;
  }
  return delete_columns(CALLER, highs, (struct deletion){.to = -1, .count = count, .set = set}, WORD(count), set);
}

int _ZN5Highs10deleteColsEPi(void* highs, int* mask) {
  return delete_columns(CALLER, highs, (struct deletion){.to = -1, .mask = mask}, mask, NULL);
}

/* Highs::clearModel, through which every new model passes. */
int _ZN5Highs10clearModelEv(void* highs) {
  struct by_column* own = to_follow(highs);
  if (own) forget_columns(own, 1);
  return own_version(CALLER, highs)(highs, NULL, NULL, NULL, NULL, NULL, 0);
}
