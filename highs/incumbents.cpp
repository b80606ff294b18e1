// Holds each solution of a MIP search, and of its sub-MIPs, to the lazy constraints, and mends those that HiGHS would lose.
#include "lazy.hpp"
#include "spread.hpp"

using namespace vpc;

namespace {

auto addUnchecked() {
  static const auto add = original<bool(HighsMipSolverData*, const std::vector<double>&, double, int, bool, bool)>(kIncumbent);
  return add;
}

std::vector<double> postsolved(HighsMipSolverData& data, const std::vector<double>& point) {
  HighsSolution solution;
  solution.col_value = point;
  solution.value_valid = true;
  data.postSolveStack.undoPrimal(*data.mipsolver.options_mip_, solution, -1, data.parallelLockActive());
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
// the search. For that moment there is nothing to postsolve, and no row.
template <class Add>
bool adopt(HighsMipSolverData& data, const std::vector<double>& point, const std::vector<double>& x, Add add) {
  const HighsLp& model = *data.mipsolver.orig_model_;
  HighsLp columns;
  columns.num_col_ = model.num_col_, columns.sense_ = model.sense_, columns.offset_ = model.offset_;
  columns.col_cost_ = model.col_cost_, columns.col_lower_ = model.col_lower_, columns.col_upper_ = model.col_upper_;
  columns.integrality_ = model.integrality_, columns.col_names_ = model.col_names_;
  columns.a_matrix_.num_col_ = model.num_col_, columns.a_matrix_.start_.assign(model.num_col_ + 1, 0);
  presolve::HighsPostsolveStack nothing;
  nothing.initializeIndexMaps(0, model.num_col_);
  const Scoped<const HighsLp*> rowless(data.mipsolver.orig_model_, &columns);
  const Scoped<presolve::HighsPostsolveStack> unreduced(data.postSolveStack, std::move(nothing));
  const bool better = add(x);
  if (better) data.incumbent = point;
  return better;
}

// Whether a point is feasible, and owes nothing to the tolerance on its bounds. A slack of
// -1e-7 under a penalty of 1e9 would otherwise beat the optimum by 100.
bool isSound(const HighsMipSolver& mip, const std::vector<double>& x) {
  if (!feasibleAsGiven(mip, x)) return false;
  const HighsLp& model = *mip.orig_model_;
  std::vector<double> within = x;
  double gain = 0;
  for (HighsInt j = 0; j < model.num_col_; j++) {
    within[j] = std::min(std::max(x[j], model.col_lower_[j]), model.col_upper_[j]);
    gain += std::abs(model.col_cost_[j] * (within[j] - x[j]));
  }
  return within == x || (gain <= mip.options_mip_->mip_feasibility_tolerance && feasibleAsGiven(mip, within));
}

// The callbacks see a solution with its integers rounded, so that is the one to keep.
std::vector<double> rounded(const HighsMipSolverData& data, std::vector<double> point, double& objective) {
  for (HighsInt j : data.integral_cols) {
    const double error = std::round(point[j]) - point[j];
    if (std::abs(error) <= data.feastol) point[j] = std::round(point[j]), objective += error * data.mipsolver.colCost(j);
  }
  return point;
}

// HiGHS's rounding offers some points that violate a row. The callbacks must not see those.
bool acceptedInSubMip(Search& search, HighsMipSolverData& data, const std::vector<double>& point) {
  return feasibleAsGiven(data.mipsolver, postsolved(data, point)) && accepted(search, spaceOf(data), point);
}

// The sub-MIPs of a stock search are stock too. Their solutions are checked when they come up.
Search* checkingSearchOf(const HighsMipSolver& mip) {
  Search* search = searchOf(mip);
  return search && search->needs.lazy && !(mip.submip && search->attempt->stock) ? search : nullptr;
}

// A stock search cannot take a new row that has rejected a better solution.
void noteRejection(Search& search) {
  std::lock_guard turn(search.turn);
  if (search.attempt->stock && vpcNeededRows(search.plan.go) > search.attempt->written) abandon(search, "a solution has brought new ones");
}

// While all is well, the LP takes the row that rejects its solution, and finds the next one itself.
bool repairsRejected(Search& search) {
  std::lock_guard turn(search.turn);
  return search.attempt->stock || search.attempt->doubt;
}

double minimisedObjective(const HighsLp& model, const std::vector<double>& x) {
  return x.empty() ? kHighsInf : model.objectiveValue(x) * static_cast<int>(model.sense_);
}

void setSolution(HighsMipSolver& mip, const std::vector<double>& x) {
  mip.solution_ = x;
  mip.solution_objective_ = x.empty() ? kHighsInf : mip.orig_model_->objectiveValue(x);
  mip.row_violation_ = mip.bound_violation_ = mip.integrality_violation_ = 0;
}

// HiGHS drops a solution that misses a row by rounding alone, and closes its node all the same.
void rescue(HighsMipSolverData& data, const std::vector<double>& point) {
  Search* search = data.mipsolver.submip ? nullptr : searchOf(data.mipsolver);
  if (!search || !search->plan.accompanied) return;
  std::vector<double> x = postsolved(data, point);
  if (!feasibleAsGiven(data.mipsolver, x)) takeAsGiven(*search, data, std::move(x));
}

}  // namespace

void vpc::allowForRounding(HighsMipSolver& mip) {
  const double missed = worstMiss(*mip.orig_model_, mip.solution_);
  if (missed <= mip.options_mip_->mip_feasibility_tolerance) return;
  highsLogUser(mip.options_mip_->log_options, HighsLogType::kWarning, "The solution misses a row by %g, which is the rounding error of its terms\n", missed);
  writable(*mip.options_mip_).mip_feasibility_tolerance = 2 * missed;
}

void vpc::checkStart(Search& search, HighsMipSolver& mip) {
  if (!search.needs.lazy) return;
  if (!search.attempt->best.empty() && !search.attempt->boxed) return setSolution(mip, search.attempt->best);
  if (mip.solution_objective_ == kHighsInf) return;
  if (feasibleAsGiven(mip, mip.solution_) && accepted(search, 0, mip.solution_)) {
    search.attempt->best = mip.solution_;
    return;
  }
  highsLogUser(mip.options_mip_->log_options, HighsLogType::kWarning, "The start solution violates a row or a lazy constraint, and is not used\n");
  setSolution(mip, {});
}

void vpc::endAttempt(Search& search, HighsMipSolver& mip) {
  Attempt& attempt = *search.attempt;
  attempt.leaves = mip.mipdata_->num_leaves, attempt.improvements = mip.mipdata_->numImprovingSols;
  const double tolerance = mip.options_mip_->mip_feasibility_tolerance;
  const bool feasible = mip.solution_objective_ < kHighsInf && std::max({mip.row_violation_, mip.bound_violation_, mip.integrality_violation_}) <= tolerance;
  // A restart that leaves no column takes its one point without a word.
  if (feasible && !accepted(search, 0, mip.solution_))
    distrust(search, "they reject the last solution");
  else if (feasible && minimisedObjective(*mip.orig_model_, mip.solution_) <= minimisedObjective(*mip.orig_model_, attempt.best))
    attempt.best = mip.solution_;
  if (!attempt.boxed && mip.solution_ != attempt.best) setSolution(mip, attempt.best);
  attempt.empty = mip.solution_objective_ == kHighsInf;
  if (!attempt.empty && (feasible || !attempt.boxed)) allowForRounding(mip);
}

void vpc::takeAsGiven(Search& search, HighsMipSolverData& data, std::vector<double> x) {
  const HighsMipSolver& mip = data.mipsolver;
  const auto cost = [&] { return minimisedObjective(*mip.orig_model_, x) - mip.model_->offset_; };
  if (!(cost() < data.upper_bound)) return;
  // Only a run of ours can put the tolerance back, which a repaired solution may need raised.
  if (!feasibleAsGiven(mip, x) || !accepted(search, 0, x)) x = search.attempt ? repaired(search, mip, x) : std::vector<double>{};
  if (!(cost() < data.upper_bound)) return;
  search.repaired = search.repaired || !feasibleAsGiven(mip, x);
  adopt(data, data.postSolveStack.getReducedPrimalSolution(x), x, [&](const std::vector<double>& taken) { return addUnchecked()(&data, taken, cost(), kSolutionSourceHeuristic, true, false); });
}

void vpc::takeOffers(Search& search, HighsMipSolverData& data) {
  const HighsLp& model = *data.mipsolver.orig_model_;
  vpc_lp given;
  view(model, &given);
  // The check of one may offer another, which waits for the next time.
  for (int left = search.offers(); left > 0 && !search.stop() && !data.getDomain().infeasible(); left--) {
    if (data.numImprovingSols >= data.mipsolver.options_mip_->mip_max_improving_sols) return;
    std::vector<double> x(model.num_col_);
    vpcNextOffer(search.plan.go, &given, x.data());
    search.changed = true;
    takeAsGiven(search, data, std::move(x));
  }
}

bool vpc::acceptedAsIs(Search& search, HighsMipSolverData& data, const std::vector<double>& point, double below) {
  std::vector<double> x = postsolved(data, point);
  if (!feasibleAsGiven(data.mipsolver, x)) x = repairedByHighs(data, point);
  return minimisedObjective(*data.mipsolver.orig_model_, x) >= below || accepted(search, 0, x);
}

bool HighsMipSolverData::addIncumbent(const std::vector<double>& point, double objective, const int source, const bool print, const bool users) {
  const auto add = addUnchecked();
  Search* search = checkingSearchOf(mipsolver);
  const bool reported = !mipsolver.submip && mipsolver.callback_->user_callback && mipsolver.callback_->active[kCallbackMipSolution];
  const bool better = objective < upper_bound;
  if (!search || (!better && !reported)) {
    const bool added = add(this, point, objective, source, print, users);
    if (better && !added && objective < upper_bound) rescue(*this, point);
    return added;
  }
  if (mipsolver.submip)
    return objective <= upper_limit && acceptedInSubMip(*search, *this, point) && add(this, point, objective, source, print, users);
  const std::vector<double> exact = rounded(*this, point, objective), x = postsolved(*this, exact);
  const bool feasible = isSound(mipsolver, x);
  if (feasible && accepted(*search, 0, x)) {
    if (!search->attempt->stock && isAwkward(x, feastol)) distrust(*search, "its values are large");
    return add(this, exact, objective, source, print, users);
  }
  if (!better || search->stop()) return false;
  if (feasible && !repairsRejected(*search)) return false;
  const int needed = vpcNeededRows(search->plan.go);
  const std::vector<double> mended = repaired(*search, mipsolver, x);
  const double cost = minimisedObjective(*mipsolver.orig_model_, mended) - mipsolver.model_->offset_;
  const bool learnt = vpcNeededRows(search->plan.go) > needed;
  noteRejection(*search);
  const bool misled = cost > objective + feastol * (1 + std::abs(objective));
  if (misled && !learnt && source == kSolutionSourceEvaluateNode) noteSetback(*search, "the LP's solutions are worse than it says");
  // HiGHS takes the root for solved if the result is true, however much the repair has cost.
  return cost < upper_bound && adopt(*this, exact, mended, [&](const std::vector<double>& x) { return add(this, x, cost, source, print, users); }) &&
         !misled;
}

// A parallel worker lowers its own cutoff at once, and then passes the solution to the hook above.
// It leaves repairs to that too.
bool HighsMipWorker::addIncumbent(const std::vector<double>& point, double objective, int source) {
  static const auto add = original<bool(HighsMipWorker*, const std::vector<double>&, double, int)>(kWorkerIncumbent);
  Search* search = checkingSearchOf(mipsolver_);
  if (!search || objective >= upper_bound) return add(this, point, objective, source);
  HighsMipSolverData& data = *mipsolver_.mipdata_;
  if (mipsolver_.submip) return acceptedInSubMip(*search, data, point) && add(this, point, objective, source);
  const std::vector<double> exact = rounded(data, point, objective), x = postsolved(data, exact);
  const bool feasible = isSound(mipsolver_, x);
  if (feasible && accepted(*search, 0, x)) return add(this, exact, objective, source);
  noteRejection(*search);
  if (!feasible || repairsRejected(*search)) solutions_.emplace_back(exact, objective, source);
  return false;
}
