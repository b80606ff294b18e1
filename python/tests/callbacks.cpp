// Checks of vpc.h from C and C++, for test_c.py and scripts/test/routes.sh. Enumeration is the judge.
#include <Highs.h>
#include <interfaces/highs_c_api.h>
#include <vpc.h>

#include <cstring>
#include <numeric>
#include <stdexcept>

namespace {

#define CHECK(condition) check(condition, #condition, __LINE__)

const void* last_object;

void check(bool holds, const char* condition, int line) {
  if (holds) return;
  const char *call = vpc_last_error(nullptr), *run = vpc_last_error(last_object);
  std::printf("line %d: %s\nlast call: %s\nlast run: %s\n", line, condition, call ? call : "fine", run ? run : "fine");
  std::exit(1);
}

bool says(const char* text, const char* part) { return text && std::strstr(text, part); }

constexpr int kItems = 18, kRows = 4;
double weight[kRows][kItems], capacity[kRows], value[kItems];
int items[kItems];

void invent() {
  std::iota(items, items + kItems, 0);
  for (int i = 0, state = 1; i < kRows; i++)
    for (int j = 0; j < kItems; j++) {
      state = state * 75 % 65537;
      weight[i][j] = 1 + state % 99;
      capacity[i] += (1 + state % 99) / 2;
      value[j] += weight[i][j] + state % 7;
    }
}

double dot(const double* a, const double* x) { return std::inner_product(a, a + kItems, x, 0.0); }

double optimum(int rows) {
  double best = 0, x[kItems];
  for (int set = 0; set < 1 << kItems; set++) {
    for (int j = 0; j < kItems; j++) x[j] = set >> j & 1;
    int fitting = 0;
    while (fitting < rows && dot(weight[fitting], x) <= capacity[fitting]) fitting++;
    if (fitting == rows) best = std::max(best, dot(value, x));
  }
  return best;
}

void* build(void* highs, int rows) {
  last_object = highs;
  Highs_setBoolOptionValue(highs, "output_flag", 0);
  Highs_setDoubleOptionValue(highs, "mip_rel_gap", 0);
  Highs_changeObjectiveSense(highs, kHighsObjSenseMaximize);
  for (int j = 0; j < kItems; j++) {
    Highs_addCol(highs, value[j], 0, 1, 0, nullptr, nullptr);
    Highs_changeColIntegrality(highs, j, kHighsVarTypeInteger);
  }
  for (int i = 0; i < rows; i++) Highs_addRow(highs, -kHighsInf, capacity[i], kItems, items, weight[i]);
  return highs;
}

bool solvesTo(void* highs, double objective) {
  return Highs_run(highs) == kHighsStatusOk && std::abs(Highs_getObjectiveValue(highs) - objective) < 1e-6;
}

bool hasStatistic(const void* highs, const char* text) {
  char statistics[4096];
  vpc_statistics_of(highs, statistics, sizeof statistics);
  return says(statistics, text);
}

vpc_call* last_call;

int hiddenRows(vpc_call* call, int columns, const double* x, void*) {
  double lower[kItems], upper[kItems];
  CHECK(columns == kItems);
  CHECK(vpc_get_bounds(last_call = call, lower, upper) == -1 && says(vpc_last_error(nullptr), "no node"));
  for (int i = 0; i < kRows; i++)
    if (dot(weight[i], x) > capacity[i]) CHECK(vpc_add_cut(call, kItems, items, weight[i], -kHighsInf, capacity[i]) == 0);
  return 0;
}

void lazyConstraintsLastUntilReleased() {
  void* highs = build(Highs_create(), 1);
  CHECK(optimum(1) > optimum(kRows));
  CHECK(vpc_add_lazy_constraints(highs, hiddenRows, nullptr) == 0);
  CHECK(solvesTo(highs, optimum(kRows)) && !vpc_last_error(highs));
  CHECK(!hasStatistic(highs, "\"lazy_checks\":0"));
  CHECK(vpc_add_cut(last_call, 0, nullptr, nullptr, 0, 1) == -1 && says(vpc_last_error(nullptr), "has returned"));
  CHECK(vpc_release(highs) == 0);
  CHECK(solvesTo(highs, optimum(1)));
  CHECK(vpc_add_lazy_constraints(highs, hiddenRows, nullptr) == 0);
  CHECK(solvesTo(highs, optimum(kRows)));
  Highs_destroy(highs);
  CHECK(hasStatistic(highs, "\"lazy_checks\":0"));
}

void newObjectAtTheSameAddressStartsAfresh() {
  struct Derived : Highs {};
  alignas(Derived) char place[sizeof(Derived)];
  Highs* highs = new (place) Derived;
  CHECK(vpc_add_lazy_constraints(build(highs, 1), hiddenRows, nullptr) == 0);
  CHECK(highs->run() == HighsStatus::kOk && std::abs(highs->getInfo().objective_function_value - optimum(kRows)) < 1e-6);
  highs->~Highs();
  highs = new (place) Highs;
  CHECK(solvesTo(build(highs, 1), optimum(1)));
  highs->~Highs();
}

using Action = int (*)(vpc_call*, void* highs);

// Returns the error of a run in which a callback takes the action, or "" if it has none.
std::string outcome(bool lazy, Action action) {
  static Action act;
  act = action;
  Highs highs;
  build(&highs, kRows);
  const auto atNode = [](vpc_call* call, const vpc_node_view*, void* highs) { return act(call, highs); };
  const auto atSolution = [](vpc_call* call, int, const double*, void* highs) { return act(call, highs); };
  CHECK(vpc_configure(&highs, "mode", "off") == 0);
  CHECK((lazy ? vpc_add_lazy_constraints(&highs, atSolution, &highs) : vpc_add_cut_callback(&highs, atNode, &highs, 1, VPC_ANY_DEPTH)) == 0);
  const bool failed = highs.run() == HighsStatus::kError;
  CHECK(highs.getModelStatus() == HighsModelStatus::kInterrupt);
  CHECK(failed == (vpc_last_error(&highs) != nullptr));
  return failed ? vpc_last_error(&highs) : "";
}

void callbacksStopTheSolve(bool lazy) {
  CHECK(says(outcome(lazy, [](vpc_call*, void*) { return 7; }).c_str(), "returned 7"));
  CHECK(says(outcome(lazy, [](vpc_call*, void*) -> int { throw std::runtime_error("mine"); }).c_str(), "exception: mine"));
  const Action ignoresBadCut = [](vpc_call* call, void*) { return vpc_add_cut(call, 1, &kItems, value, 0, 1), 0; };
  CHECK(says(outcome(lazy, ignoresBadCut).c_str(), "column 18 is out of range"));
  const Action interrupts = [](vpc_call*, void* highs) {
    CHECK(Highs_run(highs) == kHighsStatusError && vpc_release(highs) == -1);
    CHECK(vpc_add_lazy_constraints(highs, hiddenRows, nullptr) == -1 && says(vpc_last_error(nullptr), "being solved"));
    return vpc_interrupt(highs), 0;
  };
  CHECK(outcome(lazy, interrupts).empty());
}

// Each way to delete a column before the others leaves the kept rows on theirs.
void keptRowsFollowTheirColumns(int way) {
  Highs highs;
  highs.setOptionValue("output_flag", false);
  highs.addCol(0, 0, 1, 0, nullptr, nullptr);
  for (int j = 0; j < 3; j++) highs.addCol(-(1 << j), 0, 1, 0, nullptr, nullptr), highs.changeColIntegrality(j + 1, HighsVarType::kInteger);
  int calls = 0;
  const vpc_lazy_callback once = [](vpc_call* call, int, const double*, void* data) {
    const int columns[] = {2, 3, 0};
    const double ones[] = {1, 1, 1};
    return (*static_cast<int*>(data))++ ? 0 : vpc_add_cut(call, 3, columns, ones, -1e30, 2) || vpc_add_cut(call, 2, columns, ones, -1e30, 1);
  };
  CHECK(vpc_add_kept_lazy_constraints(&highs, once, &calls) == 0 && highs.run() == HighsStatus::kOk && highs.getObjectiveValue() == -5);
  int first = 0, mask[] = {1, 0, 0, 0};
  way == 0 ? Highs_deleteColsByRange(&highs, 0, 0) : way == 1 ? Highs_deleteColsBySet(&highs, 1, &first) : Highs_deleteColsByMask(&highs, mask);
  vpc_row_view rows;
  CHECK(vpc_get_lazy_constraints(&highs, &rows) == 0 && rows.count == 1 && rows.start[1] == 2 && rows.index[0] == 1 && rows.upper[0] == 1);
  CHECK(highs.run() == HighsStatus::kOk && highs.getObjectiveValue() == -5 && highs.getNumRow() == 0);
  highs.passModel(HighsLp(highs.getLp()));
  CHECK(highs.run() == HighsStatus::kOk && highs.getObjectiveValue() == -7);
}

void branchingIsSteered() {
  Highs highs;
  build(&highs, kRows);
  struct Choice {
    int calls, wrong;
    double best;
  } choice{0, 0, optimum(kRows)};
  const vpc_branching_rule last = [](vpc_call* call, const vpc_node_view*, void* data) {
    Choice& choice = *static_cast<Choice*>(data);
    int candidates[kItems];
    double bound;
    const int count = vpc_get_candidates(call, candidates);
    CHECK(count > 0 && vpc_get_dual_bound(call, &bound) == 0 && bound >= choice.best - 1e-6);
    choice.calls++;
    return vpc_branch_on(call, choice.wrong ? kItems : candidates[count - 1]);
  };
  CHECK(vpc_set_branching_priorities(&highs, kItems, items, items) == 0 && vpc_add_branching_rule(&highs, last, &choice) == 0);
  CHECK(highs.run() == HighsStatus::kOk && std::round(highs.getObjectiveValue()) == choice.best && choice.calls > 0);
  choice.wrong = 1;
  highs.clearSolver();
  CHECK(highs.run() == HighsStatus::kError && says(vpc_last_error(&highs), "chose column 18, which is not one of the"));
  CHECK(vpc_set_branching_priorities(&highs, 1, &kItems, items) == -1 && says(vpc_last_error(nullptr), "column 18 is out of range"));
}

// Each row holds only where a further binary is 1, and any two must. The first three items are a set of kind 2.
void disjunctionsArePartOfTheModel(const char* file) {
  double best = 0, x[kItems];
  for (int set = 0; set < 1 << kItems; set++) {
    int fitting = 0;
    for (int j = 0; j < kItems; j++) x[j] = set >> j & 1;
    for (int i = 0; i < kRows; i++) fitting += dot(weight[i], x) <= capacity[i];
    if (fitting >= 2 && !(x[0] && x[2])) best = std::max(best, dot(value, x));
  }
  void* highs = build(Highs_create(), 0);
  const int switches[] = {kItems + 1, kItems + 2, kItems + 3, kItems + 4};
  const double ones[] = {1, 1, 1, 1};
  for (int j = kItems; j <= kItems + kRows; j++) Highs_addVar(highs, 0, 1), Highs_changeColIntegrality(highs, j, kHighsVarTypeInteger);
  Highs_addRow(highs, 2, kHighsInf, kRows, switches, ones);
  for (int i = 0; i < kRows; i++) CHECK(vpc_add_indicator(highs, switches[i], 1, kItems, items, weight[i], -kHighsInf, capacity[i]) == 0);
  CHECK(vpc_add_indicator(highs, kItems, 0, kItems, items, value, -kHighsInf, 0) == 0 && vpc_add_sos(highs, 2, 3, items) == 0);
  CHECK(vpc_add_sos(highs, 3, 3, items) == -1 && says(vpc_last_error(nullptr), "the kind is 3"));
  Highs_deleteColsByRange(highs, kItems, kItems);
  CHECK(solvesTo(highs, best) && Highs_getNumCol(highs) == kItems + kRows && Highs_getNumRow(highs) == 1);
  CHECK(Highs_writeModel(highs, file) != kHighsStatusError);
  CHECK(vpc_clear_disjunctions(highs) == 0 && solvesTo(highs, optimum(0)) && best < optimum(0));
  CHECK(Highs_readModel(highs, file) != kHighsStatusError && std::remove(file) == 0 && solvesTo(highs, best));
  Highs_destroy(highs);
}

void mistakesAreNamed() {
  Highs highs;
  const vpc_cut_callback silent = [](vpc_call*, const vpc_node_view*, void*) { return 0; };
  CHECK(vpc_add_lazy_constraints(nullptr, hiddenRows, nullptr) == -1 && says(vpc_last_error(nullptr), "object is null"));
  CHECK(vpc_add_lazy_constraints(&highs, nullptr, nullptr) == -1 && says(vpc_last_error(nullptr), "callback is null"));
  CHECK(vpc_add_cut_callback(&highs, silent, nullptr, 0, 3) == -1 && says(vpc_last_error(nullptr), "frequency is 0"));
  CHECK(vpc_add_cut_callback(&highs, silent, nullptr, 1, -2) == -1 && says(vpc_last_error(nullptr), "max_depth is -2"));
  CHECK(vpc_configure(&highs, "leaves", "1") == -1 && says(vpc_last_error(nullptr), "leaves is \"1\""));
  CHECK(vpc_add_cut(nullptr, 0, nullptr, nullptr, 0, 1) == -1 && says(vpc_last_error(nullptr), "within a callback"));
}

}  // namespace

int main() {
  invent();
  lazyConstraintsLastUntilReleased();
  newObjectAtTheSameAddressStartsAfresh();
  callbacksStopTheSolve(true);
  callbacksStopTheSolve(false);
  for (int way = 0; way < 3; way++) keptRowsFollowTheirColumns(way);
  branchingIsSteered();
  for (const char* file : {"disjunctions.lp", "disjunctions.mps"}) disjunctionsArePartOfTheModel(file);
  mistakesAreNamed();
  std::puts("All checks passed.");
}
