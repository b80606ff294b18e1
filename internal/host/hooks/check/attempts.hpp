// Solves each stage of a model's objectives, and the completion of a start, in as many searches as it takes.
//
// One MIP search is the rule. Another follows if the check of verdict.hpp doubts its answer, and cannot settle that.
// Lazy constraints enter a search as it goes, and so get less of HiGHS's care than rows of the model. So for a
// later search, for a model that is unbounded without them, and for one that is no MIP, the known ones are written into the model.
#pragma once

#include "interim.hpp"
#include "spread.hpp"

namespace vpc {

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

HighsInt leftOf(HighsInt limit, int64_t spent) { return limit == kHighsIInf ? limit : std::max<int64_t>(0, limit - spent); }

class Attempts {
 public:
  Attempts(Run& run, HighsStatus (*optimize)(Highs*))
      : run_(run), highs_(run.highs), o_(writable(highs_.getOptions())), optimize_(optimize), rows_(highs_),
        outer_(run.attempt, nullptr), solves_(run.solves, run.solves + 1), written_(run.written, run.written) {
    history_.tolerance = o_.mip_feasibility_tolerance;
    history_.written = run.written;
  }

  HighsStatus solve() {
    mip_ ? solveMip() : solveContinuous();
    if (failed() && !isLimit(status())) endWithNothing(ModelStatus::kInterrupt);
    if (!mip_ && attempts_ > 1) info().simplex_iteration_count = std::min<int64_t>(history_.spent.iterations, kHighsIInf);
    return result_;
  }

 private:
  void solveMip() {
    // For a maximum, people mean either sign by it.
    const bool cutsOff = std::abs(o_.objective_bound) < o_.infinite_bound && highs_.getLp().sense_ == ObjSense::kMinimize && highs_.getNumLinearObjectives() == 0;
    if (cutsOff) writeCutoff();
    const Overridden<double> written(o_.objective_bound, cutsOff ? kHighsInf : o_.objective_bound);
    if (lazy_) takeCuts(run_.go, highs_.getNumCol(), {});  // Those of an earlier objective may cut this one's optimum off.
    checkStart();
    for (attempt(false); last_->again && !failed(); attempt(false)) {
      const char* why = last_->why ? last_->why : "a solution has brought new lazy constraints";
      if (lazy_ && isUnbounded(status()) && (careful_ || last_->doubt < Doubt::kSerious || hasNewRows())) {
        if (!hasNewRows() && !learnsWithinBounds()) break;
        careful_ = false;
        why = "the model is unbounded without its lazy constraints";
      } else {
        careful_ = true, proving_ = proving_ || (lazy_ && !last_->abandoned && !last_->empty);
        // The next search calls no cut callback, and would have to learn from rejections what these cuts say.
        if (lazy_) takeCuts(run_.go, highs_.getNumCol(), history_.best).addTo(highs_);
      }
      highsLogUser(o_.log_options, HighsLogType::kInfo, "\nSolving again%s, because %s\n\n", lazy_ ? " with the known lazy constraints in the model" : "", why);
    }
  }

  // HiGHS's MIP search drops objective_bound, or misreads it. As a row, it leaves only the solutions that are at least as good.
  void writeCutoff() {
    const HighsLp& model = highs_.getLp();
    vpc_rows rows;
    vpc_rows::Row& row = rows.list.emplace_back();
    for (HighsInt j = 0; j < model.num_col_; j++)
      if (model.col_cost_[j] != 0) row.index.push_back(j), row.value.push_back(-model.col_cost_[j]);
    row.rhs = model.offset_ - o_.objective_bound;
    start_.col_value = highs_.getSolution().value_valid ? highs_.getSolution().col_value : std::vector<double>{};
    Rows(rows, model.num_col_).addTo(highs_);
  }

  // An LP or QP is solved until its solution is accepted. If that misses a row which the model
  // has, or if HiGHS fails, it is solved with more care.
  void solveContinuous() {
    const Scoped<double> tolerance(o_.kkt_tolerance, o_.kkt_tolerance);
    const Scoped<std::string> solver(o_.solver, o_.solver), presolve(o_.presolve, o_.presolve);
    bool fresh = true;  // The solve did not start from the basis of one with fewer rows.
    for (attempt(false); !failed() && !isLimit(status()); attempt(false)) {
      const bool solved = status() == ModelStatus::kOptimal;
      if ((solved || status() == ModelStatus::kUnknown) && highs_.getSolution().value_valid && accepted() && solved) {
        info().primal_solution_status = kSolutionStatusFeasible;  // HiGHS says otherwise if rounding misses a row, though it calls that optimal.
        return;
      }
      if (vpcCancelled(run_.go)) return endWithNothing(ModelStatus::kInterrupt);  // No hook polls for that in an LP.
      const bool unbounded = isUnbounded(status());
      if (failed() || (unbounded && !hasNewRows() && !learnsWithinBounds())) return;
      if (unbounded || hasNewRows()) {
        fresh = false;
        continue;
      }
      // Presolve can take an unbounded LP, as a master often is, for infeasible.
      if (status() == ModelStatus::kInfeasible && highs_.getModelPresolveStatus() == HighsPresolveStatus::kInfeasible && o_.presolve != kHighsOffString) {
        o_.presolve = kHighsOffString;
        continue;
      }
      if (!solved && fresh && (status() == ModelStatus::kInfeasible || history_.written == 0)) break;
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
    const int written = history_.written;
    // Rows that came without rejecting anything may bound it, and bounds can make a search much harder.
    if (!std::exchange(unaskedRowsTried_, true) && !knownRows(run_.go, written, highs_.getNumCol()).lower.empty()) return true;
    double pressed = 0;  // The last reach on which an accepted optimum has.
    bool infeasible = true;
    for (const double reach : kReaches) {
      const Box box(highs_, reach);
      const Scoped<bool> silent(o_.output_flag, false);
      attempt(true);
      const bool solved = status() == ModelStatus::kOptimal && hasSolution() && accepted();
      if (isLimit(status()) && !last_->abandoned) {
        if (hasSolution() && !accepted()) withdrawSolution();
        return withdrawBound(), false;
      }
      if (failed()) return endWithNothing(ModelStatus::kInterrupt), false;
      const bool presses = solved && box.isPressedBy(highs_.getSolution().col_value);
      if (hasNewRows() || (!presses && history_.written > written)) return true;
      if (solved) pressed = presses ? reach : 0;
      infeasible = infeasible && status() == ModelStatus::kInfeasible;
    }
    if (pressed < kConvincingReach && !infeasible) return giveUp(VPC_UNBOUNDED), false;
    endWithNothing(infeasible ? ModelStatus::kUnboundedOrInfeasible : ModelStatus::kUnbounded);
    highsLogUser(o_.log_options, HighsLogType::kInfo, "\nStatus under the lazy constraints: %s\n", highs_.modelStatusToString(status()).c_str());
    return false;
  }

  // Writes the lazy rows that are known into the model, and lets HiGHS solve it.
  void attempt(bool boxed) {
    if (lazy_) {
      const Rows known = knownRows(run_.go, history_.written, highs_.getNumCol());
      known.addTo(highs_);
      run_.written = history_.written += known.matrix.num_row_;
    }
    run_.attempt = &last_.emplace(Attempt{history_, careful_, lazy_ && (careful_ || boxed), boxed});
    result_ = mip_ ? search() : optimize_(&highs_);
    attempts_++;
    history_.careful += careful_;
    if (!mip_) last_->spent.iterations = std::max(0, info().simplex_iteration_count);
    history_.spent.add(last_->spent);
    history_.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
    if (mip_) reviewSearch();
  }

  // A search has what is left of the limits. A later one gets its start from the hooks, as HiGHS would judge it anew.
  HighsStatus search() {
    writable(highs_.getLp()).ensureColwise();
    history_.largeEquation = hasLargeEquation(highs_.getLp());
    const Overridden<bool> subMips(o_.mip_root_presolve_only, o_.mip_root_presolve_only || history_.largeEquation);
    const bool late = lazy_ && !last_->stock, unreduced = late || history_.largeEquation;
    // Presolve is what tames most awkward models, so a search that is to check another has it, whatever the option says.
    const bool presolved = careful_ && !unreduced && (last_->stock || !run_.needs.original_space);
    const Overridden<std::string> presolve(o_.presolve, presolved ? kHighsOnString : unreduced ? kHighsOffString : o_.presolve);
    const Overridden<bool> restarts(o_.mip_allow_restart, o_.mip_allow_restart && !unreduced);
    const Overridden<bool> symmetry(o_.mip_detect_symmetry, o_.mip_detect_symmetry && !late);
    // It knows nothing of the rows to come, and so seldom meets them.
    const Overridden<bool> jump(o_.mip_heuristic_run_feasibility_jump, o_.mip_heuristic_run_feasibility_jump && !late && !proving_);
    // Once a search has ended, its solution is most often the best, and only the proof is left.
    const Overridden<bool> rins(o_.mip_heuristic_run_rins, o_.mip_heuristic_run_rins && !proving_);
    const Overridden<bool> rens(o_.mip_heuristic_run_rens, o_.mip_heuristic_run_rens && !proving_);
    const Overridden<bool> reducedCosts(o_.mip_heuristic_run_root_reduced_cost, o_.mip_heuristic_run_root_reduced_cost && !proving_);
    const Scoped<double> tolerance(o_.mip_feasibility_tolerance, o_.mip_feasibility_tolerance);  // The check may lower it, and raise it at the end.
    const Overridden<double> gap(o_.mip_rel_gap, std::max(o_.mip_rel_gap, last_->boxed ? kBoxedGap : 0));
    const Counts& spent = history_.spent;
    const Overridden<HighsInt> nodes(o_.mip_max_nodes, leftOf(o_.mip_max_nodes, spent.nodes));
    const Overridden<HighsInt> leaves(o_.mip_max_leaves, leftOf(o_.mip_max_leaves, spent.leaves));
    const Overridden<HighsInt> improvements(o_.mip_max_improving_sols, leftOf(o_.mip_max_improving_sols, spent.improvements));
    if (attempts_ > 0) writable(highs_.getSolution()).invalidate();
    if (attempts_ == 0 && !start_.col_value.empty() && !highs_.getSolution().value_valid) highs_.setSolution(start_);
    return optimize_(&highs_);
  }

  void reviewSearch() {
    if (last_->empty) withdrawSolution();  // HiGHS may have kept a start that was rejected.
    if (lazy_ && hasSolution() && !last_->searched) reportTrouble(run_.go, VPC_UNHOOKED, "it binds its own calls internally, so it cannot have lazy constraints");
  }

  // HiGHS completes a start that violates a row of the model, so it must have those that reject it.
  void checkStart() {
    if (!lazy_ || !highs_.getSolution().value_valid) return;
    start_.col_value = highs_.getSolution().col_value;
    const Scoped<bool> silent(o_.output_flag, false);
    bool valid, integral, feasible = false;
    if (!highs_.getSolution().hasUndefined()) highs_.assessPrimalSolution(valid, integral, feasible);
    if (feasible) accepted();
  }

  // A start that cannot be completed is only dropped.
  void giveUp(int trouble, const char* why = "") {
    if (run_.solves == 1) reportTrouble(run_.go, trouble, why);
    endWithNothing(ModelStatus::kInterrupt);
  }

  bool accepted() const {
    const std::vector<double>& x = highs_.getSolution().col_value;
    vpc_point point{0, x.data(), static_cast<int>(x.size()), {}};
    const Scoped<bool> busy(separating, true);
    return vpcAccepts(run_.go, &point);
  }

  ModelStatus status() const { return highs_.getModelStatus(); }
  HighsInfo& info() const { return writable(highs_.getInfo()); }
  bool failed() const { return vpcFailed(run_.go); }
  bool hasNewRows() const { return vpcNeededRows(run_.go) > history_.written; }
  bool hasSolution() const { return highs_.getSolution().value_valid && info().primal_solution_status == kSolutionStatusFeasible; }
  double minimised(double objective) const { return objective * static_cast<int>(highs_.getLp().sense_); }

  void conclude(ModelStatus status) { writable(highs_.getModelStatus()) = status, result_ = isUnbounded(status) ? HighsStatus::kOk : HighsStatus::kWarning; }
  void withdrawBound() { info().mip_dual_bound = minimised(-kHighsInf), info().mip_gap = kHighsInf; }
  void endWithNothing(ModelStatus status) { withdrawSolution(), withdrawBound(), conclude(status); }
  void withdrawSolution() {
    writable(highs_.getSolution()).invalidate();
    info().primal_solution_status = kSolutionStatusNone;
    if (status() == ModelStatus::kOptimal) conclude(ModelStatus::kInterrupt);
  }

  Run& run_;
  Highs& highs_;
  HighsOptions& o_;
  HighsStatus (*const optimize_)(Highs*);
  const bool mip_ = highs_.getModel().isMip() && !o_.solve_relaxation;
  const bool lazy_ = run_.needs.lazy;
  const std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  const WrittenRows rows_;
  const Scoped<Attempt*> outer_;  // Which this one interrupts, to complete its start.
  const Scoped<int> solves_, written_;

  History history_;
  std::optional<Attempt> last_;
  bool careful_ = false, proving_ = false, unaskedRowsTried_ = false;
  HighsSolution start_;  // The user's, which new rows erase.
  HighsStatus result_ = HighsStatus::kOk;
  int64_t attempts_ = 0;
};

}  // namespace vpc
