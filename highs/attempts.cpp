// Solves a model under lazy constraints: each stage of its objectives, and the completion of a start.
//
// One MIP search, into which the rows enter as it goes, is the rule. But a row that enters late
// gets less of HiGHS's care than one of the model. Where that may matter, where the model is
// unbounded without its lazy rows, and where it is no MIP, the rows that are known are written
// into the model, and it is solved again.
#include <chrono>

#include "interim.hpp"
#include "site.hpp"

using namespace vpc;

namespace {

using Status = HighsModelStatus;

// The bounds that an unbounded model is given in turn. The first are small, so that the callbacks
// see tame numbers. Beyond the last, a double cannot tell an integer from its neighbour.
constexpr double kReaches[] = {1e3, 1e6, 1e9, 1e12, 1e15};
// A model is unbounded if the callbacks accept an optimum that presses on bounds this far out.
constexpr double kConvincingReach = 1e12;
// Such an optimum need only show which way the objective goes.
constexpr double kBoxedGap = 0.1;
// The least that HiGHS allows.
constexpr double kTightestTolerance = 1e-10;

constexpr char kUnmet[] =
    "HiGHS cannot meet a lazy constraint within mip_feasibility_tolerance, even as a row of the model: scale it, or raise the tolerance";

bool isUnbounded(Status status) { return status == Status::kUnbounded || status == Status::kUnboundedOrInfeasible; }
bool isFailure(Status status) { return status <= Status::kPostsolveError || status == Status::kUnknown; }
bool isVerdict(Status status) { return status == Status::kOptimal || status == Status::kInfeasible; }
bool isLimit(Status status) { return !isVerdict(status) && !isFailure(status) && !isUnbounded(status); }

HighsInt leftOf(HighsInt limit, int64_t spent) { return limit == kHighsIInf ? limit : std::max<int64_t>(0, limit - spent); }

class Attempts {
 public:
  Attempts(Run& run, HighsStatus (*optimize)(Highs*))
      : run_(run), highs_(run.highs), o_(writable(highs_.getOptions())), optimize_(optimize), rows_(highs_),
        outer_(run.attempt, Attempt{run.attempt.written}), solves_(run.solves, run.solves + 1) {}

  HighsStatus solve() {
    mip_ ? solveMip() : solveContinuous();
    if (failed() && !isLimit(status())) endWithNothing(Status::kInterrupt);
    if (attempts_ > 1) info().simplex_iteration_count = std::min<int64_t>(iterations_, kHighsIInf);
    if (attempts_ > 1 && mip_) info().mip_node_count = nodes_;
    return result_;
  }

 private:
  void solveMip() {
    takeCuts(run_.go, highs_.getNumCol(), {});  // Those of an earlier objective may cut this one's optimum off.
    checkStart();
    for (attempt(false); !failed(); attempt(false)) {
      const Attempt last = run_.attempt;
      if (!last.callsForAnother(status())) break;
      if (isUnbounded(status()) && (stock_ || !last.doubt || hasNewRows())) {
        if (!hasNewRows() && !learnsWithinBounds()) break;
        stock_ = false;
        announce("the model is unbounded without them");
      } else if (stock_ && !hasNewRows()) {
        return giveUp(VPC_TROUBLE, kUnmet);
      } else {
        stock_ = true, proving_ = proving_ || status() == Status::kOptimal;
        // The next search calls no cut callback, and would have to learn from rejections what these cuts say.
        takeCuts(run_.go, highs_.getNumCol(), last.best).addTo(highs_);
        announce(last.doubt);
      }
    }
  }

  // An LP or QP is solved until its solution is accepted. If that misses a row which the model
  // has, or if HiGHS fails, it is solved with more care.
  void solveContinuous() {
    const Scoped<double> tolerance(o_.kkt_tolerance, o_.kkt_tolerance);
    const Scoped<std::string> solver(o_.solver, o_.solver), presolve(o_.presolve, o_.presolve);
    bool fresh = true;  // The solve did not start from the basis of one with fewer rows.
    for (attempt(false); !failed() && !isLimit(status()); attempt(false)) {
      const bool solved = status() == Status::kOptimal;
      if ((solved || status() == Status::kUnknown) && highs_.getSolution().value_valid && accepted() && solved) {
        info().primal_solution_status = kSolutionStatusFeasible;  // HiGHS says otherwise if rounding misses a row, though it calls that optimal.
        return;
      }
      if (vpcCancelled(run_.go)) return endWithNothing(Status::kInterrupt);  // No hook polls for that in an LP.
      const bool unbounded = isUnbounded(status());
      if (failed() || (unbounded && !hasNewRows() && !learnsWithinBounds())) return;
      if (unbounded || hasNewRows()) {
        fresh = false;
        continue;
      }
      // Presolve can take an unbounded LP, as a master often is, for infeasible.
      if (status() == Status::kInfeasible && highs_.getModelPresolveStatus() == HighsPresolveStatus::kInfeasible && o_.presolve != kHighsOffString) {
        o_.presolve = kHighsOffString;
        continue;
      }
      if (!solved && fresh && (status() == Status::kInfeasible || run_.attempt.written == 0)) break;
      if (!sharpenSolver(tolerance.saved()) && fresh) {
        if (solved) giveUp(VPC_TROUBLE, kUnmet);
        break;
      }
      highs_.clearSolver();
      fresh = true;
    }
    if (hasSolution() && !accepted()) withdrawSolution();
  }

  // A first-order solver gets its tightest tolerance. After that, and after an interior point, comes a vertex.
  bool sharpenSolver(double usersTolerance) {
    if (o_.solver == kSimplexString || o_.solver == kHighsChooseString) return false;
    if (o_.solver.find("pdlp") != std::string::npos && o_.kkt_tolerance > kTightestTolerance)
      o_.kkt_tolerance = kTightestTolerance;
    else
      o_.solver = highs_.getModel().isQp() ? kHighsChooseString : kSimplexString, o_.kkt_tolerance = usersTolerance;
    return true;
  }

  // Solves an unbounded model within ever wider bounds, until the callbacks return a new row.
  // If they never do, the status says what that shows.
  bool learnsWithinBounds() {
    const int written = run_.attempt.written;
    // Rows that came without rejecting anything may bound it, and bounds can make a search much harder.
    if (!std::exchange(unaskedRowsTried_, true) && !knownRows(run_.go, written, highs_.getNumCol()).lower.empty()) return true;
    double pressed = 0;  // The last reach on which an accepted optimum has.
    bool infeasible = true;
    for (const double reach : kReaches) {
      const Box box(highs_, reach);
      const Scoped<bool> silent(o_.output_flag, false);
      attempt(true);
      const bool solved = status() == Status::kOptimal && hasSolution() && accepted();
      if (isLimit(status()) && !run_.attempt.abandoned) {
        if (hasSolution() && !accepted()) withdrawSolution();
        return withdrawBound(), false;
      }
      if (failed()) return endWithNothing(Status::kInterrupt), false;
      const bool presses = solved && box.isPressedBy(highs_.getSolution().col_value);
      if (hasNewRows() || (!presses && run_.attempt.written > written)) return true;
      if (solved) pressed = presses ? reach : 0;
      infeasible = infeasible && status() == Status::kInfeasible;
    }
    if (pressed < kConvincingReach && !infeasible) return giveUp(VPC_UNBOUNDED), false;
    endWithNothing(infeasible ? Status::kUnboundedOrInfeasible : Status::kUnbounded);
    highsLogUser(o_.log_options, HighsLogType::kInfo, "\nStatus under the lazy constraints: %s\n", highs_.modelStatusToString(status()).c_str());
    return false;
  }

  // Writes the rows that are known into the model, and lets HiGHS solve it.
  void attempt(bool boxed) {
    const Rows known = knownRows(run_.go, run_.attempt.written, highs_.getNumCol());
    known.addTo(highs_);
    run_.attempt = {run_.attempt.written + known.matrix.num_row_, stock_ || boxed, boxed, std::move(run_.attempt.best)};
    result_ = mip_ ? search() : optimize_(&highs_);
    attempts_++, iterations_ += std::max(0, info().simplex_iteration_count);
    if (mip_) reviewSearch();
  }

  // A search has what is left of the limits. A later one gets its start from the hooks, as HiGHS would judge it anew.
  HighsStatus search() {
    const bool stock = run_.attempt.stock, unreduced = !stock && !VPC_PRIMAL_PRESOLVE;
    // Presolve is what tames most awkward models, so a search that is to check another has it, whatever the option says.
    const Scoped<std::string> presolve(o_.presolve, stock_ ? kHighsOnString : unreduced ? kHighsOffString : o_.presolve);
    const Scoped<bool> restarts(o_.mip_allow_restart, o_.mip_allow_restart && !unreduced);
    const Scoped<bool> slacks(o_.presolve_remove_slacks, o_.presolve_remove_slacks && stock);
    const Scoped<bool> symmetry(o_.mip_detect_symmetry, o_.mip_detect_symmetry && stock);
    // It knows nothing of the rows to come, and so seldom meets them.
    const Scoped<bool> jump(o_.mip_heuristic_run_feasibility_jump, o_.mip_heuristic_run_feasibility_jump && stock && !proving_);
    // Once a search has ended, its solution is most often the best, and only the proof is left.
    const Scoped<bool> rins(o_.mip_heuristic_run_rins, o_.mip_heuristic_run_rins && !proving_), rens(o_.mip_heuristic_run_rens, o_.mip_heuristic_run_rens && !proving_);
    const Scoped<bool> reducedCosts(o_.mip_heuristic_run_root_reduced_cost, o_.mip_heuristic_run_root_reduced_cost && !proving_);
    const Scoped<double> tolerance(o_.mip_feasibility_tolerance, o_.mip_feasibility_tolerance);  // endAttempt may raise it.
    const Scoped<double> gap(o_.mip_rel_gap, std::max(o_.mip_rel_gap, run_.attempt.boxed ? kBoxedGap : 0));
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - began_;
    const Scoped<double> time(o_.time_limit, attempts_ ? std::max(0.0, o_.time_limit - seconds.count()) : o_.time_limit);
    const Scoped<HighsInt> nodes(o_.mip_max_nodes, leftOf(o_.mip_max_nodes, nodes_)), leaves(o_.mip_max_leaves, leftOf(o_.mip_max_leaves, leaves_));
    const Scoped<HighsInt> improvements(o_.mip_max_improving_sols, leftOf(o_.mip_max_improving_sols, improvements_));
    if (attempts_ > 0) writable(highs_.getSolution()).invalidate();
    if (attempts_ == 0 && !start_.col_value.empty() && !highs_.getSolution().value_valid) highs_.setSolution(start_);
    return optimize_(&highs_);
  }

  void reviewSearch() {
    const Attempt& attempt = run_.attempt;
    nodes_ += std::max<int64_t>(0, info().mip_node_count), leaves_ += attempt.leaves, improvements_ += attempt.improvements;
    if (attempt.empty) withdrawSolution();  // HiGHS may have kept a start that was rejected.
    if (hasSolution() && !attempt.searched) report(run_.go, VPC_UNHOOKED, "it binds its own calls internally, so it cannot have lazy constraints");
  }

  // HiGHS completes a start that violates a row of the model, so it must have those that reject it.
  void checkStart() {
    if (!highs_.getSolution().value_valid) return;
    start_.col_value = highs_.getSolution().col_value;
    const Scoped<bool> silent(o_.output_flag, false);
    bool valid, integral, feasible = false;
    if (!highs_.getSolution().hasUndefined()) highs_.assessPrimalSolution(valid, integral, feasible);
    if (feasible) accepted();
  }

  // A start that cannot be completed is only dropped.
  void giveUp(int trouble, const char* why = "") {
    if (run_.solves == 1) report(run_.go, trouble, why);
    endWithNothing(Status::kInterrupt);
  }

  bool accepted() const {
    const std::vector<double>& x = highs_.getSolution().col_value;
    vpc_query query{0, 0, x.data(), static_cast<int>(x.size()), true};
    const Scoped<bool> busy(separating, true);
    return vpcCheck(run_.go, &query) == VPC_ACCEPTED;
  }

  void announce(const char* why) const {
    highsLogUser(o_.log_options, HighsLogType::kInfo, "\nSolving again with the known lazy constraints in the model, because %s\n\n", why);
  }

  Status status() const { return highs_.getModelStatus(); }
  HighsInfo& info() const { return writable(highs_.getInfo()); }
  bool failed() const { return report(run_.go, VPC_NO_TROUBLE); }
  bool hasNewRows() const { return vpcNeededRows(run_.go) > run_.attempt.written; }
  bool hasSolution() const { return highs_.getSolution().value_valid && info().primal_solution_status == kSolutionStatusFeasible; }
  double minimised(double objective) const { return objective * static_cast<int>(highs_.getLp().sense_); }

  void conclude(Status status) { writable(highs_.getModelStatus()) = status, result_ = isUnbounded(status) ? HighsStatus::kOk : HighsStatus::kWarning; }
  void withdrawBound() { info().mip_dual_bound = minimised(-kHighsInf), info().mip_gap = kHighsInf; }
  void endWithNothing(Status status) { withdrawSolution(), withdrawBound(), conclude(status); }
  void withdrawSolution() {
    writable(highs_.getSolution()).invalidate();
    info().primal_solution_status = kSolutionStatusNone;
    if (status() == Status::kOptimal) conclude(Status::kInterrupt);
  }

  Run& run_;
  Highs& highs_;
  HighsOptions& o_;
  HighsStatus (*const optimize_)(Highs*);
  const bool mip_ = highs_.getModel().isMip() && !o_.solve_relaxation;
  const std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  const WrittenRows rows_;
  const Scoped<Attempt> outer_;  // Which this one interrupts, to complete its start.
  const Scoped<int> solves_;

  bool stock_ = false, proving_ = false, unaskedRowsTried_ = false;
  HighsSolution start_;  // The user's, which new rows erase.
  HighsStatus result_ = HighsStatus::kOk;
  int64_t attempts_ = 0, iterations_ = 0, nodes_ = 0, leaves_ = 0, improvements_ = 0;
};

}  // namespace

bool Attempt::callsForAnother(Status status) const { return abandoned || isUnbounded(status) || (doubt && !isLimit(status)); }

HighsStatus Highs::optimizeModel() {
  static const auto optimize = original<HighsStatus(Highs*)>(kOptimize);
  // To explain an infeasible model, HiGHS solves others that have more columns.
  if (!running || &running->highs != this || !running->needs.lazy || getNumCol() != running->columns) return optimize(this);
  running->checked = true;
  return Attempts(*running, optimize).solve();
}
