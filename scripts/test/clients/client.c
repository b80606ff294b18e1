/* A program that knows only HiGHS: it solves the model that it is given. */
#include <stdio.h>

#include "interfaces/highs_c_api.h"
#ifdef WITH_HEADER
#include <vpc.h>
#endif

int main(int argc, char** argv) {
  void* highs = Highs_create();
  Highs_setBoolOptionValue(highs, "output_flag", 0);
#ifdef WITH_HEADER
  if (vpc_configure(NULL, "mode", "sideways") != -1 || vpc_configure(NULL, "mode", "root") != 0) return 2;
#endif
  if (argc != 2 || Highs_readModel(highs, argv[1]) < 0 || Highs_run(highs) < 0) return 1;
  printf("objective %.0f\n", Highs_getObjectiveValue(highs));
#ifdef WITH_HEADER
  char statistics[4096];
  vpc_statistics(statistics, sizeof statistics);
  printf("%s\n", vpc_problem() ? vpc_problem() : statistics);
#endif
  Highs_destroy(highs);
  return 0;
}
