/* A cut callback in C: cover cuts for a knapsack problem with several capacities.
 *
 *   cc cover.c $(pkg-config --cflags --libs vpc) -o cover && ./cover */
#include <math.h>
#include <stdio.h>

#include <interfaces/highs_c_api.h>
#include <vpc.h>

enum { kItems = 22, kRows = 4 };

struct knapsack {
  double value[kItems], weight[kRows][kItems], capacity[kRows];
};

/* If some items do not fit together, at least one of them stays out. */
static int separate(vpc_call* call, const vpc_node_view* node, void* data) {
  const struct knapsack* problem = data;
  for (int i = 0; i < kRows; i++) {
    int cover[kItems], taken[kItems] = {0}, size = 0;
    double ones[kItems], weight = 0, sum = 0;
    while (size < kItems && weight <= problem->capacity[i]) {
      int best = -1;
      for (int j = 0; j < kItems; j++)
        if (!taken[j] && (best < 0 || node->x[j] > node->x[best])) best = j;
      taken[best] = 1, ones[size] = 1, cover[size++] = best;
      weight += problem->weight[i][best], sum += node->x[best];
    }
    if (weight > problem->capacity[i] && sum > size - 1 + 1e-3 && vpc_add_cut(call, size, cover, ones, -INFINITY, size - 1)) return 1;
  }
  return 0;
}

static void invent(struct knapsack* problem) {
  int state = 1;
  for (int i = 0; i < kRows; i++)
    for (int j = 0; j < kItems; j++) {
      state = state * 75 % 65537;
      problem->weight[i][j] = 1 + state % 99;
      problem->capacity[i] += problem->weight[i][j] / 2;
      problem->value[j] += problem->weight[i][j] + state % 7;
    }
}

static void* build(const struct knapsack* problem) {
  void* highs = Highs_create();
  HighsInt items[kItems];
  Highs_setBoolOptionValue(highs, "output_flag", 0);
  Highs_changeObjectiveSense(highs, kHighsObjSenseMaximize);
  for (int j = 0; j < kItems; j++) {
    Highs_addCol(highs, problem->value[j], 0, 1, 0, NULL, NULL);
    Highs_changeColIntegrality(highs, items[j] = j, kHighsVarTypeInteger);
  }
  for (int i = 0; i < kRows; i++) Highs_addRow(highs, -INFINITY, problem->capacity[i], kItems, items, problem->weight[i]);
  return highs;
}

int main(void) {
  static struct knapsack problem;
  char statistics[4096];
  invent(&problem);
  void* highs = build(&problem);
  if (vpc_configure(highs, "no_pruning", "true") || vpc_add_cut_callback(highs, separate, &problem, 1, VPC_ANY_DEPTH)) {
    fprintf(stderr, "%s\n", vpc_last_error(NULL));
    return 1;
  }
  if (Highs_run(highs) == kHighsStatusError) {
    fprintf(stderr, "%s\n", vpc_last_error(highs) ? vpc_last_error(highs) : "HiGHS failed");
    return 1;
  }
  vpc_statistics_of(highs, statistics, sizeof statistics);
  printf("objective %.0f\n%s\n", Highs_getObjectiveValue(highs), statistics);
  Highs_destroy(highs);
  return 0;
}
