// Checks that the library lays out its classes as our headers do.
//
// A version number does not prove that: a build between two releases has the number of
// the first, and a patch or a flag can move members.
#pragma once

#include "../../binding/solver.hpp"

namespace vpc {

// The sample's options, with values that no neighbour of theirs has.
const double kTolerance = 3e-6, kEffort = 0.375;
const HighsInt kAgeLimit = 17, kPoolSize = 1234, kReliable = 5;

// What the sample has after presolve, and in all.
const size_t kKept = 7, kKeptRows = 3, kColumns = 10, kRows = 5;

// The verdict that this thread is to fill in.
thread_local const char** verdict = nullptr;

// Presolve takes out column 0, which is fixed, 1, which is half of an equation, and 2, which is free.
// It first scales that one to an integer, and can do nothing about the three knapsacks that are left.
void passSample(void* highs) {
  const double inf = kHighsInf;
  const double cost[kColumns] = {2, -1, 0.5, -3, -5, -7, -9, -11, -13, -6};
  const double lower[kColumns] = {3, 0, -inf}, upper[kColumns] = {3, 64, inf, 8, 9, 9, 9, 9, 9, 9};
  const HighsInt integer[kColumns] = {0, 0, 0, 0, 1, 1, 1, 1, 1, 1};
  const double rowLower[kRows] = {40, 14, -inf, -inf, -inf}, rowUpper[kRows] = {40, 14, 133, 141, 127};
  const double matrix[kRows][kColumns] = {{0, 2, 0, 0, 4},
                                          {0, 0, 2, 0, 0, 3, 5, 7},
                                          {1, 1, 0, 0.25, 7, 5, 11, 9, 13, 4},
                                          {0, 0, 0, 0.125, 6, 9, 4, 13, 11, 7},
                                          {0, 0, 0, -0.25, 5, 12, 9, 6, 10, 11}};
  std::vector<HighsInt> start, index;
  std::vector<double> value;
  for (const auto& row : matrix) {
    start.push_back(index.size());
    for (size_t j = 0; j < kColumns; j++)
      if (row[j] != 0) index.push_back(j), value.push_back(row[j]);
  }
  Highs_passMip(highs, kColumns, kRows, index.size(), kHighsMatrixFormatRowwise, kHighsObjSenseMinimize, 0, cost, lower, upper,
                rowLower, rowUpper, start.data(), index.data(), value.data(), integer);
}

// Zeros for the library to write an object into, with room to spare should its class be larger. They
// are valid vectors wherever the library expects one. The object is never destroyed.
template <class T>
struct Blank {
  alignas(T) char bytes[2 * sizeof(T)];

  T& object() { return *reinterpret_cast<T*>(bytes); }
  bool overrun() const { return std::any_of(bytes + sizeof(T), std::end(bytes), [](char byte) { return byte != 0; }); }
};

bool fits(const HighsMipSolver& mip) {
  return mip.modelstatus_ == HighsModelStatus::kSolutionLimit && mip.solution_objective_ == kHighsInf && mip.gap_ == kHighsInf &&
         !mip.submip && !mip.clqtableinit && mip.terminator_.my_instance == kNoThreadInstance && mip.timer_.presolve_clock == 1 &&
         mip.timer_.postsolve_clock == 3 && mip.options_mip_->mip_heuristic_effort == kEffort &&
         size_t(mip.orig_model_->num_col_) == kColumns && mip.orig_model_->integrality_.size() == kColumns;
}

bool fits(const HighsCallback& callback, const HighsOptions* options) {
  return callback.highs && &callback.highs->getOptions() == options && callback.active.size() == kNumCallbackType &&
         callback.data_in.highs == callback.highs;
}

bool fits(const HighsMipSolverData& data, const HighsMipSolver& mip) {
  return &data.mipsolver == &mip && &data.presolvedModel == mip.model_ && data.feastol == kTolerance &&
         data.heuristic_effort == kEffort && data.ARstart_.size() == kKeptRows + 1 && data.lower_bound == -kHighsInf &&
         data.upper_bound == kHighsInf && data.upper_limit == kHighsInf && data.optimality_limit == kHighsInf &&
         data.nodequeue.optimality_limit == data.optimality_limit && size_t(data.nodequeue.numCol) == kKept &&
         !data.lps.empty() && !data.cutpools.empty() && !data.workers.empty() && !data.parallelLockActive() &&
         data.objectiveFunction.getObjectiveNonzeros().size() == kKept;
}

bool fits(const HighsMipWorker& worker, HighsMipSolverData& data) {
  return &worker.mipsolver_ == &data.mipsolver && worker.lp_ == &data.getLp() && worker.globaldom_ == &data.getDomain() &&
         worker.cutpool_ == &data.getCutPool() && worker.pseudocost_ == &data.getPseudoCost() && worker.upper_bound == kHighsInf &&
         worker.upper_limit == data.upper_limit && worker.optimality_limit == data.optimality_limit;
}

bool fits(const HighsLpRelaxation& lp, const HighsMipSolver& mip) {
  return &lp.mipsolver == &mip && lp.lpsolver.getOptions().primal_feasibility_tolerance == kTolerance && lp.objective == -kHighsInf &&
         lp.status == HighsLpRelaxation::Status::kNotSet && lp.adjustSymBranchingCol && !lp.worker_;
}

bool fits(const HighsDomain& domain, const HighsMipSolver& mip) {
  return domain.mipsolver == &mip && !domain.infeasible() && domain.col_lower_.size() == kKept && domain.col_upper_.size() == kKept &&
         domain.col_lower_ == mip.model_->col_lower_;
}

bool fits(const HighsSearch& search, HighsMipWorker& worker) {
  return &search.mipworker == &worker && search.lp == worker.lp_ && &search.pseudocost == worker.pseudocost_ &&
         search.upper_limit == kHighsInf && !search.inheuristic && search.countTreeWeight &&
         search.childselrule == HighsSearch::ChildSelectionRule::kRootSol && !search.hasNode();
}

// We make one of our own, so its size matters too.
bool fits(const HighsSeparation& separation, HighsMipWorker& worker) {
  static Blank<HighsSeparation> blank;
  if (&separation.mipworker_ != &worker || separation.lp != worker.lp_) return false;
  new (blank.bytes) HighsSeparation(worker);
  return !blank.overrun();
}

bool fits(HighsCutPool& pool, const HighsMipSolver& mip) {
  if (pool.agelim_ != kAgeLimit || pool.softlimit_ != kPoolSize || pool.ageDistribution.size() != size_t(kAgeLimit) + 1 || pool.index_ != 0)
    return false;
  std::vector<HighsInt> index{1, 2};
  std::vector<double> value{3, -4};
  const double rhs = 100, norm = 5;
  const auto holds = [](const std::vector<double>& list, double only) { return list.size() == 1 && list[0] == only; };
  return pool.addCut(mip, index.data(), value.data(), 2, rhs, false, true, false) == 0 && pool.matrix_.getNumRows() == 1 &&
         pool.matrix_.ARindex_ == index && pool.matrix_.ARvalue_ == value && holds(pool.rhs_, rhs) &&
         holds(pool.rownormalization_, 1 / norm) && holds(pool.maxabscoef_, 4) && pool.ages_.size() == 1 &&
         pool.propRows.size() == 1 && pool.propRows.count({pool.ages_[0], 0}) && pool.numLpCuts == 0 && pool.numPropNzs == 2 &&
         pool.propagationDomains.size() == 2;  // The solver's, and the search's.
}

// Whether the stack has a reduction of a type that starts with an expected record, and has that many lists of entries after it.
template <class Record, class Expected>
bool holds(const Stack& stack, Stack::ReductionType type, size_t lists, size_t entries, Expected expected) {
  HighsDataStack values = stack.reductionValues;
  size_t start = 0;
  for (const auto& [found, end] : stack.reductions) {
    if (found == type && end == start + sizeof(Record) + lists * sizeof(size_t) + entries * sizeof(Stack::Nonzero)) {
      Record record;
      values.setPosition(start + sizeof record);
      values.pop(record);
      if (expected(record)) return true;
    }
    start = end;
  }
  return false;
}

bool fits(const Stack& stack) {
  using Type = Stack::ReductionType;
  if (size_t(stack.origNumCol) != kColumns || size_t(stack.origNumRow) != kRows || stack.origColIndex.size() != kKept ||
      stack.reductions.empty() || stack.reductions.back().second != stack.reductionValues.getCurrentDataSize())
    return false;
  return holds<Stack::FixedCol>(stack, Type::kFixedCol, 1, 1, [](auto& r) { return r.col == 0 && r.fixValue == 3; }) &&
         holds<Stack::DoubletonEquation>(stack, Type::kDoubletonEquation, 1, 2, [](auto& r) {
           return r.colSubst == 1 && r.col == 4 && r.coefSubst == 2 && r.coef == 4 && r.rhs == 40;
         }) &&
         holds<Stack::FreeColSubstitution>(stack, Type::kFreeColSubstitution, 2, 5, [](auto& r) { return r.col == 2 && r.rhs == 14; }) &&
         holds<Stack::LinearTransform>(stack, Type::kLinearTransform, 0, 0, [](auto& r) { return r.col == 2 && r.scale == 0.5 && r.constant == 0; });
}

// The library's own is gone by now, so we have it fill one of ours.
bool detectionFits(const HighsLp& model) {
  static Blank<HighsSymmetryDetection> blank;
  HighsSymmetryDetection& graph = blank.object();
  const size_t vertices = kKept + kKeptRows;
  graph.loadModelAsGraph(model, 0);
  graph.createNode();
  return !blank.overrun() && graph.model == &model && graph.Gstart.size() == vertices + 1 && graph.Gend.size() == vertices &&
         graph.Gedge.size() == 2 * kKept * kKeptRows && graph.currentPartition.size() == vertices &&
         graph.currentPartitionLinks.size() == vertices && size_t(graph.numVertices) == vertices && graph.nodeStack.size() == 1 &&
         graph.nodeStack[0].stackStart == 0 && graph.nodeStack[0].targetCell == -1;
}

// A class that is a member of another moves that one's later members, and shows under its name.
const char* firstMismatch(HighsMipSolver& mip) {
  if (!fits(mip)) return "HighsMipSolver";
  if (!fits(*mip.callback_, mip.options_mip_)) return "HighsCallback";
  HighsMipSolverData& data = *mip.mipdata_;
  if (!fits(data, mip)) return "HighsMipSolverData";
  HighsMipWorker& worker = data.workers.front();
  // A deque's size comes out wrong if that of its elements is.
  if (data.workers.size() != 1 || !fits(worker, data)) return "HighsMipWorker";
  if (data.lps.size() != 1 || !fits(data.getLp(), mip)) return "HighsLpRelaxation";
  if (!fits(data.getDomain(), mip)) return "HighsDomain";
  if (data.getPseudoCost().getMinReliable() != kReliable) return "HighsPseudocost";
  if (!fits(*worker.search_ptr_, worker)) return "HighsSearch";
  if (!fits(*worker.sepa_ptr_, worker)) return "HighsSeparation";
  if (data.cutpools.size() != 1 || !fits(data.getCutPool(), mip)) return "HighsCutPool";
  if (!fits(data.postSolveStack)) return "HighsPostsolveStack";
  if (!detectionFits(*mip.model_)) return "HighsSymmetryDetection";
  return nullptr;
}

// Writes through the library, and reads through our headers.
bool highsFits() try {
  vpc_solver s;
  const double bounds[] = {0, 0, 0};
  Highs_setBoolOptionValue(&s.highs, "output_flag", false);
  Highs_setDoubleOptionValue(&s.highs, "mip_abs_gap", 0.625);
  Highs_addVars(&s.highs, 3, bounds, bounds);
  const bool same = s.highs.getOptions().mip_abs_gap == 0.625 && s.highs.getNumCol() == 3 && s.highs.getInfo().mip_node_count == -1 &&
                    *reinterpret_cast<const char*>(&s.highs.getInfo().valid) == 0 &&  // A misplaced bool is neither true nor false.
                    s.highs.getOptions().log_options.output_flag == &s.highs.getOptions().output_flag;
  if (!same) (void)s.owned.release();  // The destructor may be our own inline one, which would misread it.
  return same;
} catch (...) {
  return false;
}

// A library that never reaches our hook has none of its classes read, and so passes.
const char* solveSample() {
  if (!highsFits()) return "Highs";
  vpc_solver sample;
  void* highs = &sample.highs;
  Highs_setBoolOptionValue(highs, "output_flag", false);
  Highs_setIntOptionValue(highs, "threads", 1);
  Highs_setIntOptionValue(highs, "mip_max_nodes", 0);
  Highs_setIntOptionValue(highs, "mip_pool_age_limit", kAgeLimit);
  Highs_setIntOptionValue(highs, "mip_pool_soft_limit", kPoolSize);
  Highs_setIntOptionValue(highs, "mip_pscost_minreliable", kReliable);
  Highs_setDoubleOptionValue(highs, "mip_feasibility_tolerance", kTolerance);
  Highs_setDoubleOptionValue(highs, "mip_heuristic_effort", kEffort);
  passSample(highs);
  const char* mismatch = nullptr;
  const Scoped<const char**> here(verdict, &mismatch);
  // The loader would take a call by name for one of the program's own solves.
  reinterpret_cast<HighsStatus (*)(void*)>(original("_ZN5Highs3runEv"))(highs);
  return mismatch;
}

// Returns the first class that differs, or null. The first call solves a sample, and the answer is kept.
const char* mismatchedClass() {
  // HiGHS's scheduler belongs to the thread, and the caller's may be running or not yet sized.
  static const char* const mismatch = std::async(std::launch::async, solveSample).get();
  return mismatch;
}

// Whether this thread is solving that sample.
bool isInspecting() { return verdict; }

// If it is, runs the search, inspects what it leaves, and returns true.
bool inspected(HighsMipSolver& mip, void (*run)(HighsMipSolver*)) {
  if (!verdict) return false;
  run(&mip);
  *verdict = "HighsMipSolver";  // It stands if HiGHS swallows an exception from the next line.
  *verdict = firstMismatch(mip);
  return true;
}

}  // namespace vpc
