// The hooks that hold HiGHS's search, and its sub-MIPs, to the lazy constraints.
//
// Each solution passes addIncumbent, where it can be turned away. That alone would lose others:
// HiGHS drops a node once its integers are fixed. So each LP also gets the rows that its solution
// violates, and is solved again, before HiGHS sees it.
#include "site.hpp"

using vpc::Scoped;
using vpc::Search;

namespace {

using Status = HighsLpRelaxation::Status;

// Bounds the solves that one LP spends on known constraints while its solution is fractional.
const int kFractionalRounds = 10;

Search* lazySearchOf(const HighsMipSolver& mip) {
  Search* search = vpc::searchOf(mip);
  return search && search->needs.lazy ? search : nullptr;
}

int ask(Search& search, vpc_query query) {
  std::lock_guard turn(search.turn);
  const Scoped<bool> busy(vpc::separating, true);
  return vpcCheck(search.plan.go, &query);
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
std::vector<double> repaired(HighsMipSolverData& data, const std::vector<double>& point) {
  HighsMipSolver& mip = data.mipsolver;
  const Scoped<std::vector<double>> solution(mip.solution_, {});
  const Scoped<double> objective(mip.solution_objective_, kHighsInf), bound(data.upper_bound, kHighsInf);
  const Scoped<double> rows(mip.row_violation_, 0), bounds(mip.bound_violation_, 0), integers(mip.integrality_violation_, 0);
  const Scoped<decltype(mip.callback_->active)> callbacks(mip.callback_->active, decltype(mip.callback_->active)(kNumCallbackType));
  const Scoped<bool> silent(const_cast<HighsOptions*>(mip.options_mip_)->output_flag, false);
  if (data.transformNewIntegerFeasibleSolution(point, true) == kHighsInf) return {};
  return mip.solution_;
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
  return vpc::feasibleAsGiven(data.mipsolver, postsolved(data, point)) && vpc::accepted(search, vpc::spaceOf(data), point);
}

bool integersFixed(const HighsMipSolverData& data, const HighsLp& lp) {
  return std::all_of(data.integral_cols.begin(), data.integral_cols.end(), [&](HighsInt j) { return lp.col_lower_[j] == lp.col_upper_[j]; });
}

}  // namespace

bool vpc::accepted(Search& search, uintptr_t space, const std::vector<double>& x) {
  return !search.needs.lazy || ask(search, {space, 0, x.data(), static_cast<int>(x.size()), true}) == VPC_ACCEPTED;
}

void vpc::checkStart(Search& search, HighsMipSolver& mip) {
  if (!search.needs.lazy || mip.solution_objective_ == kHighsInf) return;
  if (feasibleAsGiven(mip, mip.solution_) && accepted(search, 0, mip.solution_)) return;
  highsLogUser(mip.options_mip_->log_options, HighsLogType::kWarning, "The start solution violates a row or a lazy constraint, and is not used\n");
  mip.solution_.clear();
  mip.solution_objective_ = kHighsInf;
}

bool HighsMipSolverData::addIncumbent(const std::vector<double>& point, double objective, const int source, const bool print, const bool users) {
  static const auto add = vpc::original<bool(HighsMipSolverData*, const std::vector<double>&, double, int, bool, bool)>(kIncumbent);
  Search* search = lazySearchOf(mipsolver);
  const bool reported = !mipsolver.submip && mipsolver.callback_->user_callback && mipsolver.callback_->active[kCallbackMipSolution];
  if (!search || (objective >= upper_bound && !reported)) return add(this, point, objective, source, print, users);
  if (mipsolver.submip)
    return objective <= upper_limit && acceptedInSubMip(*search, *this, point) && add(this, point, objective, source, print, users);
  const std::vector<double> exact = rounded(*this, point, objective);
  std::vector<double> x = postsolved(*this, exact);
  if (!vpc::feasibleAsGiven(mipsolver, x)) x = repaired(*this, exact);
  return !x.empty() && vpc::accepted(*search, 0, x) && add(this, exact, objective, source, print, users);
}

// A parallel worker lowers its own cutoff at once. It does not if the solution needs repair,
// which is left to the hook above.
bool HighsMipWorker::addIncumbent(const std::vector<double>& point, double objective, int source) {
  static const auto add = vpc::original<bool(HighsMipWorker*, const std::vector<double>&, double, int)>(kWorkerIncumbent);
  Search* search = lazySearchOf(mipsolver_);
  if (!search || objective >= upper_bound) return add(this, point, objective, source);
  HighsMipSolverData& data = *mipsolver_.mipdata_;
  if (mipsolver_.submip) return acceptedInSubMip(*search, data, point) && add(this, point, objective, source);
  const std::vector<double> exact = rounded(data, point, objective), x = postsolved(data, exact);
  return (!vpc::feasibleAsGiven(mipsolver_, x) || vpc::accepted(*search, 0, x)) && add(this, exact, objective, source);
}

Status HighsLpRelaxation::resolveLp(HighsDomain* domain) {
  static const auto resolve = vpc::original<Status(HighsLpRelaxation*, HighsDomain*)>(kResolve);
  resolve(this, domain);
  Search* search = lazySearchOf(mipsolver);
  if (!search || search->mismatch) return status;
  HighsMipSolverData& data = *mipsolver.mipdata_;
  if (data.firstlpsol.empty()) {
    // HiGHS expects an LP and a pool without cuts after its first solve. It solves again if this is not set.
    if (scaledOptimal(status)) const_cast<HighsModelStatus&>(lpsolver.getModelStatus()) = HighsModelStatus::kNotset;
    return status;
  }
  HighsMipWorker& worker = !data.parallelLockActive() ? data.workers.front() : worker_ ? *worker_ : *vpc::branching;
  for (int round = 0; scaledOptimal(status) && !search->stop(); round++) {
    const double cutoff = data.parallelLockActive() ? worker.upper_bound : data.upper_bound;
    const bool integral = fractionalints.empty() && objective < cutoff;
    if (!integral && round >= kFractionalRounds) break;
    vpc_rows rows;
    const std::vector<double>& point = getSolution().col_value;
    const vpc_query query{vpc::spaceOf(data), reinterpret_cast<uintptr_t>(this), point.data(), numCols(), integral, round, &rows};
    if (ask(*search, query) == VPC_ACCEPTED || search->stop()) break;
    if (vpc::addRows(worker, *this, rows, {true, false}) > 0) {
      resolve(this, domain);
      continue;
    }
    // The violation is one of rounding, which branching will mend while it can.
    if (!mipsolver.submip && this == &worker.getLpRelaxation() && !data.continuous_cols.empty() && integersFixed(data, getLp())) {
      std::lock_guard turn(search->turn);
      vpc::report(search->plan.go, VPC_TROUBLE, "the LP cannot meet a lazy constraint within mip_feasibility_tolerance: scale the constraint down");
    }
    break;
  }
  return status;
}

// HiGHS fixes a column that is at a bound in the analytic centre. One that is in no row yet can be.
void HighsMipSolverData::startAnalyticCenterComputation(const highs::parallel::TaskGroup& tasks) {
  static const auto start = vpc::original<void(HighsMipSolverData*, const highs::parallel::TaskGroup&)>(kCentre);
  if (lazySearchOf(mipsolver))
    analyticCenterComputed = true;
  else
    start(this, tasks);
}

// Rows may have entered the LP since the basis was stored, and HiGHS would then start from another.
void HighsLpRelaxation::recoverBasis() {
  static const auto recover = vpc::original<void(HighsLpRelaxation*)>(kRecover);
  const Search* search = vpc::searchOf(mipsolver);
  if (search && !search->mismatch && (search->needs.lazy || search->plan.every_node) && basischeckpoint &&
      basischeckpoint->row_status.size() < size_t(numRows())) {
    auto longer = std::make_shared<HighsBasis>(*basischeckpoint);
    longer->row_status.resize(numRows(), HighsBasisStatus::kBasic);
    basischeckpoint = longer;
  }
  recover(this);
}
