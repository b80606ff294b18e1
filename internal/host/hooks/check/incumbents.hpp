// Holds each solution of a MIP search to the user's model and lazy constraints, and mends those that HiGHS would lose.
#pragma once

#include "point.hpp"
#include "spread.hpp"

namespace vpc {

auto addUnchecked() {
  static const auto add = original<bool(HighsMipSolverData*, const std::vector<double>&, double, int, bool, bool)>(kIncumbent);
  return add;
}

// Undoes the present reductions, or the given ones.
std::vector<double> postsolved(HighsMipSolverData& data, const std::vector<double>& point, presolve::HighsPostsolveStack* earlier = nullptr) {
  HighsSolution solution;
  solution.col_value = point;
  solution.value_valid = true;
  (earlier ? *earlier : data.postSolveStack).undoPrimal(*data.mipsolver.options_mip_, solution, -1, data.parallelLockActive());
  return solution.col_value;
}

// HiGHS mends a solution that is a little infeasible after postsolve with an LP. This has it do so
// and keep nothing, to learn the result. It is empty if there is none.
std::vector<double> repairedByHighs(HighsMipSolverData& data, const std::vector<double>& point) {
  HighsMipSolver& mip = data.mipsolver;
  const Scoped<std::vector<double>> solution(mip.solution_, {});
  const Scoped<double> objective(mip.solution_objective_, kHighsInf), bound(data.upper_bound, kHighsInf);
  const Scoped<double> rows(mip.row_violation_, 0), bounds(mip.bound_violation_, 0), integers(mip.integrality_violation_, 0);
  const Scoped<decltype(mip.callback_->active)> callbacks(mip.callback_->active, decltype(mip.callback_->active)(kNumCallbackType));
  const Scoped<bool> silent(writable(*mip.options_mip_).output_flag, false);
  if (data.transformNewIntegerFeasibleSolution(point, true) == kHighsInf) return {};
  return mip.solution_;
}

// Has HiGHS take a solution in the model's columns, which has been checked, in place of a point of
// the search. For that moment there is nothing to postsolve, and no row or bound.
template <class Add>
bool adopt(HighsMipSolverData& data, const std::vector<double>& point, const std::vector<double>& x, Add add) {
  const HighsLp& model = *data.mipsolver.orig_model_;
  HighsLp columns;
  columns.num_col_ = model.num_col_, columns.sense_ = model.sense_, columns.offset_ = model.offset_;
  columns.col_cost_ = model.col_cost_, columns.col_lower_ = x, columns.col_upper_ = x;
  columns.integrality_ = model.integrality_;
  if (data.mipsolver.improving_solution_file_) columns.col_names_ = model.col_names_;
  columns.a_matrix_.num_col_ = model.num_col_, columns.a_matrix_.start_.assign(model.num_col_ + 1, 0);
  presolve::HighsPostsolveStack nothing;
  nothing.initializeIndexMaps(0, model.num_col_);
  const Scoped<const HighsLp*> rowless(data.mipsolver.orig_model_, &columns);
  const Scoped<presolve::HighsPostsolveStack> unreduced(data.postSolveStack, std::move(nothing));
  const bool better = add(x);
  if (better) data.incumbent = point;
  return better;
}

// Rounds the integers of a point of the search, so that postsolve does not multiply their errors.
std::vector<double> rounded(const HighsMipSolverData& data, std::vector<double> point) {
  for (HighsInt j : data.integral_cols)
    if (std::abs(std::round(point[j]) - point[j]) <= data.feastol) point[j] = std::round(point[j]);
  return point;
}

// HiGHS's rounding offers some points that violate a row. The callbacks must not see those.
bool acceptedInSubMip(Search& search, HighsMipSolverData& data, const std::vector<double>& point) {
  return feasibleAsGiven(data.mipsolver, postsolved(data, point)) && accepted(search, spaceOf(data), point);
}

// The solutions of a sub-MIP are checked when they come up. Only lazy callbacks see them before, unless the search is stock.
Search* checkingSearchOf(const HighsMipSolver& mip) {
  Search* search = searchOf(mip);
  return search && search->needs.checks && (!mip.submip || search->takesLateRows()) ? search : nullptr;
}

// A stock search cannot take a new row that has rejected a better solution.
void noteRejection(Search& search) {
  std::lock_guard turn(search.turn);
  if (search.attempt->stock && vpcNeededRows(search.go) > search.attempt->history.written) abandon(search, "a solution has brought new lazy constraints");
}

// While all is well, the LP takes the row that rejects its solution, and finds the next one itself.
bool repairsRejected(Search& search) {
  std::lock_guard turn(search.turn);
  return search.attempt->stock || search.attempt->doubt > Doubt::kSlight;
}

void keep(Search& search, const std::vector<double>& x) {
  std::vector<double>& best = search.attempt->history.best;
  if (objectiveOf(search.model(), x) < objectiveOf(search.model(), best)) best = x;
}

// HiGHS closes a node whose LP has an integer solution, whatever comes of that solution.
void noteLoss(Search& search, HighsMipSolverData& data, double promised) {
  std::lock_guard turn(search.turn);
  Attempt& attempt = *search.attempt;
  if (!(promised < data.upper_bound - noiseAt(search, attempt.history.best))) return;
  attempt.lostBound = std::min(attempt.lostBound, promised + data.mipsolver.model_->offset_);
  if (promised < data.optimality_limit) noteSetback(search, kSolutionFails);
}

// Makes a solution that has passed the check, or none, the solver's own.
void setSolution(HighsMipSolver& mip, const std::vector<double>& x) {
  mip.solution_ = x;
  mip.solution_objective_ = x.empty() ? kHighsInf : objectiveOf(*mip.orig_model_, x) * static_cast<int>(mip.orig_model_->sense_) + 0.0;
  mip.row_violation_ = mip.bound_violation_ = mip.integrality_violation_ = 0;
}

// Starts a search from the best solution of those before it, or checks the user's start.
void checkStart(Search& search, HighsMipSolver& mip) {
  const std::vector<double>& best = search.attempt->history.best;
  search.attempt->start = objectiveOf(search.model(), best);
  if (!best.empty() && !search.attempt->boxed) return setSolution(mip, best);
  if (mip.solution_objective_ == kHighsInf) return;
  setSolution(mip, checked(search, mip.solution_));
  keep(search, mip.solution_);
  if (mip.solution_.empty())
    highsLogUser(mip.options_mip_->log_options, HighsLogType::kWarning, "The start solution violates a row or a lazy constraint, and is not used\n");
}

// Offers HiGHS a solution.
void takeAsGiven(Search& search, HighsMipSolverData& data, const std::vector<double>& point) {
  const auto costOf = [&](const std::vector<double>& x) { return objectiveOf(search.model(), x) - data.mipsolver.model_->offset_; };
  if (!(costOf(point) < data.upper_bound)) return;
  const std::vector<double> x = checked(search, point);
  const double cost = costOf(x);
  if (!(cost < data.upper_bound)) return;
  keep(search, x);
  adopt(data, data.postSolveStack.getReducedPrimalSolution(x), x,
        [&](const std::vector<double>& taken) { return addUnchecked()(&data, taken, cost, kSolutionSourceHeuristic, true, false); });
}

// Offers HiGHS the solutions that the lazy callbacks have offered.
void takeOffers(Search& search, HighsMipSolverData& data) {
  const HighsLp& model = *data.mipsolver.orig_model_;
  // The check of one may offer another, which waits for the next time.
  for (int left = search.offers(); left > 0 && !search.stop() && !data.getDomain().infeasible(); left--) {
    if (data.numImprovingSols >= data.mipsolver.options_mip_->mip_max_improving_sols) return;
    std::vector<double> x(model.num_col_);
    vpcNextOffer(search.go, model.num_col_, x.data());
    takeAsGiven(search, data, x);
  }
}

// Whether the callbacks accept what HiGHS will make of a point that passes no hook. It
// is not shown to them unless its objective, as minimised, is below the given one.
bool acceptedAsIs(Search& search, HighsMipSolverData& data, const std::vector<double>& point, double below) {
  std::vector<double> x = postsolved(data, point);
  if (!feasibleAsGiven(data.mipsolver, x)) x = repairedByHighs(data, point);
  return objectiveOf(search.model(), x) >= below || accepted(search, 0, x);
}

}  // namespace vpc

bool HighsMipSolverData::addIncumbent(const std::vector<double>& point, double objective, const int source, const bool print, const bool users) {
  const auto add = addUnchecked();
  Search* search = checkingSearchOf(mipsolver);
  const bool reported = !mipsolver.submip && mipsolver.callback_->user_callback && mipsolver.callback_->active[kCallbackMipSolution];
  const bool better = objective < upper_bound;
  if (!search || (!better && !reported)) return add(this, point, objective, source, print, users);
  if (mipsolver.submip)
    return objective <= upper_limit && acceptedInSubMip(*search, *this, point) && add(this, point, objective, source, print, users);
  const HighsLp& model = search->model();
  const std::vector<double> exact = rounded(*this, point);
  std::vector<double> x = withRoundedIntegers(model, postsolved(*this, exact));
  const int needed = search->neededRows();
  if (const bool sound = isSound(*search, x); !sound || !accepted(*search, 0, x)) {
    if (!better || search->stop() || (sound && !repairsRejected(*search))) return false;
    if (!sound && exact != point) search->attempt->history.leaked = true;
    x = checked(*search, x);
    noteRejection(*search);
  } else if (search->takesLateRows() && isAwkward(x, feastol)) {
    distrust(*search, Doubt::kSerious, "its values are large");
  }
  const double cost = objectiveOf(model, x) - mipsolver.model_->offset_;
  keep(*search, x);
  const bool added = !x.empty() && adopt(*this, exact, x, [&](const std::vector<double>& x) { return add(this, x, cost, source, print, users); });
  if (cost <= objective + noiseAt(*search, x)) return added;
  // A new lazy row enters the LP, which then keeps its node open. The root's first LP gets even the known ones only later.
  const bool staysOpen = search->takesLateRows() && (search->atRoot || search->neededRows() > needed);
  if (source == kSolutionSourceEvaluateNode && !staysOpen) noteLoss(*search, *this, objective);
  return false;  // HiGHS would take the root for solved.
}

// A parallel worker lowers its own cutoff at once, and then passes the solution to the hook above.
// It leaves repairs to that too.
bool HighsMipWorker::addIncumbent(const std::vector<double>& point, double objective, int source) {
  static const auto add = original<bool(HighsMipWorker*, const std::vector<double>&, double, int)>(kWorkerIncumbent);
  Search* search = checkingSearchOf(mipsolver_);
  if (!search || objective >= upper_bound) return add(this, point, objective, source);
  HighsMipSolverData& data = *mipsolver_.mipdata_;
  if (mipsolver_.submip) return acceptedInSubMip(*search, data, point) && add(this, point, objective, source);
  const std::vector<double> exact = rounded(data, point), x = withRoundedIntegers(search->model(), postsolved(data, exact));
  const bool asPromised = isSound(*search, x) && feasibleAsGiven(mipsolver_, x) &&
                          objectiveOf(search->model(), x) - mipsolver_.model_->offset_ <= objective + noiseAt(*search, x);
  if (asPromised && accepted(*search, 0, x)) return add(this, exact, objective, source);
  noteRejection(*search);
  if (!asPromised || repairsRejected(*search)) solutions_.emplace_back(point, objective, source);
  return false;
}

// HiGHS takes a solution's objective to lie on the lattice of the present model's, and looks only a whole step below it.
// One from before a restart, a start or a repaired one need not: 12.9 would then hide 13.
double HighsMipSolverData::computeNewUpperLimit(double objective, double absoluteGap, double relativeGap) const {
  static const auto compute = original<double(const HighsMipSolverData*, double, double, double)>(kCutoff);
  const double limit = compute(this, objective, absoluteGap, relativeGap);
  const Search* search = searchOf(mipsolver);
  if (!search || !search->needs.checks || !objectiveFunction.isIntegral()) return limit;
  const double scale = objectiveFunction.integralScale();
  if (std::abs(objective - std::round(objective * scale) / scale) <= feastol / 2) return limit;
  const double gap = std::max({feastol, absoluteGap, relativeGap * std::abs(objective + mipsolver.model_->offset_)});
  return std::min(objective - feastol / 2, std::floor((objective - gap) * scale) / scale + feastol);
}
