// A stand-in for another release of HiGHS, whose search must be left alone.
#include <cstdio>

struct HighsMipSolver {
  void run();
};
void HighsMipSolver::run() { std::puts("Solving MIP model with:"); }

extern "C" {
const char* Highs_version() { return "1.14.0"; }
const char* Highs_githash() { return "0000000"; }
void* Highs_create() { return new HighsMipSolver; }
void Highs_destroy(void*) {}
int Highs_setBoolOptionValue(void*, const char*, int) { return 0; }
int Highs_readModel(void*, const char*) { return 0; }
double Highs_getObjectiveValue(void*) { return 7; }
int Highs_run(void* highs) { return static_cast<HighsMipSolver*>(highs)->run(), 0; }
}
