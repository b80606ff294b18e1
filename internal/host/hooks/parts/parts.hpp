// Solves a model that has indicator constraints or special ordered sets, by way of the MIPs that package disjunctive hands out.
//
// Each gets a Highs of its own, so the user's model never changes, even during a callback. Most models need only one.
#pragma once

#include "../check/attempts.hpp"
#include "relay.hpp"

namespace vpc {

// A probe that has no solution after so many nodes is given up.
constexpr HighsInt kProbeNodes = 200;

class Parts {
 public:
  Parts(Run& run, HighsStatus (*optimize)(Highs*))
      : run_(run), user_(run.highs), o_(user_.getOptions()), optimize_(optimize), relay_(run), best_(user_) {}

  HighsStatus solve() {
    if (best_.solution.value_valid) start_ = best_.solution.col_value;
    user_.clearSolver();
    best_ = Outcome(user_);
    user_.ensureColwise();
    vpc_lp model;
    view(user_, &model);
    vpcPartsBegin(run_.go, &model, o_.mip_feasibility_tolerance, o_.mip_abs_gap, o_.mip_rel_gap);
    vpc_part part{};
    while (!vpcFailed(run_.go)) {
      vpc_rows rows;
      if (part = vpcNextPart(run_.go, &rows); !part.exists) break;
      announce(part);
      solvePart(part, rows);
    }
    return conclude(part);
  }

 private:
  // A Highs that writes to the user's log file, which it must not close.
  struct Solver : Highs {
    ~Solver() { writable(getOptions()).log_options.log_stream = nullptr; }
  };

  void solvePart(const vpc_part& part, const vpc_rows& rows) {
    Solver solver;
    relay_.attach(solver, part, spent_, seconds());
    load(solver, part, rows);
    limit(writable(solver.getOptions()), part.role);
    vpc_needs needs = run_.needs;
    needs.disjunctive = false;
    Run inner{solver, run_.go, needs};
    inner.partial = part.role != VPC_WHOLE;
    const Scoped<Run*> here(running, &inner);
    result_ = Attempts(inner, optimize_).solve();
    report(part, Outcome(solver));
  }

  void load(Highs& solver, const vpc_part& part, const vpc_rows& rows) const {
    HighsOptions& o = writable(solver.getOptions());
    o = o_;
    o.output_flag = o.mip_improving_solution_save = false;
    o.mip_improving_solution_file.clear();
    o.large_matrix_value = std::max(o.large_matrix_value, kHugeEntry);
    HighsLp lp = user_.getLp();
    const HighsInt columns = lp.num_col_ + part.binaries;
    lp.clearScale();
    lp.col_names_.clear(), lp.row_names_.clear();
    if (part.role == VPC_FEASIBILITY) lp.col_cost_.clear();
    lp.integrality_.resize(lp.num_col_, HighsVarType::kContinuous);
    lp.integrality_.resize(columns, HighsVarType::kInteger);
    lp.col_cost_.resize(columns, 0), lp.col_lower_.resize(columns, 0), lp.col_upper_.resize(columns, 1);
    lp.a_matrix_.start_.resize(columns + 1, lp.a_matrix_.start_[lp.num_col_]);
    lp.num_col_ = lp.a_matrix_.num_col_ = columns;
    solver.passModel(std::move(lp));
    Rows(rows, columns).addTo(solver);
    if (!start_.empty() && part.role != VPC_BRANCH) {
      HighsSolution start;
      start.col_value = extended(run_.go, start_, columns);
      solver.setSolution(start);
    }
    o.output_flag = o_.output_flag && part.role == VPC_WHOLE;
  }

  // A part has what is left of the limits. The solutions of a relaxation count for none of them.
  void limit(HighsOptions& o, int role) const {
    o.time_limit = std::max(0.0, o.time_limit - seconds());
    o.mip_max_nodes = leftOf(o.mip_max_nodes, spent_.nodes);
    o.mip_max_improving_sols = leftOf(o.mip_max_improving_sols, relay_.improvements);
    if (role == VPC_PROBE) o.mip_max_nodes = std::min(o.mip_max_nodes, kProbeNodes), o.mip_max_improving_sols = 1;
    if (role == VPC_BRANCH || role == VPC_FEASIBILITY) o.objective_target = -kHighsInf, o.mip_max_improving_sols = kHighsIInf;
    if (role == VPC_FEASIBILITY || user_.getNumLinearObjectives() > 0) o.objective_bound = kHighsInf;
  }

  void report(const vpc_part& part, Outcome outcome) {
    const HighsInfo& info = outcome.info;
    const std::vector<double>& x = outcome.solution.col_value;
    const bool solved = outcome.solution.value_valid && info.primal_solution_status == kSolutionStatusFeasible;
    spent_.nodes += std::max<int64_t>(0, info.mip_node_count), spent_.iterations += std::max(0, info.simplex_iteration_count);
    status_ = outcome.status, whole_ = part.role == VPC_WHOLE;
    vpc_part_outcome told{endingOf(part.role), int(x.size()), solved ? x.data() : nullptr, sense_ * info.objective_function_value,
                          info.valid ? sense_ * info.mip_dual_bound : -kHighsInf};
    if (!vpcPartEnds(run_.go, &told)) return;
    HighsSolution& solution = outcome.solution;
    solution.col_value.resize(user_.getNumCol()), solution.col_dual.resize(user_.getNumCol());
    solution.row_value.resize(user_.getNumRow()), solution.row_dual.resize(user_.getNumRow());
    best_ = std::move(outcome), start_ = best_.solution.col_value;
    if (!whole_) say("  A solution has the objective %.10g\n", best_.info.objective_function_value);
  }

  int endingOf(int role) {
    if (status_ == ModelStatus::kUnbounded) return VPC_IS_UNBOUNDED;
    if (status_ == ModelStatus::kUnboundedOrInfeasible) return VPC_UNBOUNDED_OR_INFEASIBLE;
    if (whole_) return isVerdict(status_) ? VPC_SOLVED : VPC_STOPPED;
    // A part that presolve finishes looks at no limit.
    const bool counted = spent_.nodes >= o_.mip_max_nodes || relay_.improvements >= o_.mip_max_improving_sols;
    const bool onlyLooks = role == VPC_PROBE || role == VPC_CONFINED;
    if (!isVerdict(status_) && !(onlyLooks && (status_ == ModelStatus::kSolutionLimit || isFailure(status_)))) return VPC_STOPPED;
    if (!counted && seconds() < o_.time_limit && !vpcCancelled(run_.go)) return VPC_SOLVED;
    status_ = counted ? ModelStatus::kSolutionLimit : seconds() < o_.time_limit ? ModelStatus::kInterrupt : ModelStatus::kTimeLimit;
    return VPC_STOPPED;
  }

  void announce(const vpc_part& part) const {
    if (part.role == VPC_PROBE || part.role == VPC_CONFINED)
      say("%s\n", "Looking for a solution, whose objective may limit the columns of the indicator constraints and sets");
    if (part.blamed < 0) return;
    const std::vector<std::string>& names = user_.getLp().col_names_;
    const bool named = size_t(part.blamed) < names.size() && !names[part.blamed].empty();
    say("Branching on indicator constraints or sets, which can be slow, because nothing bounds %s\n",
        (named ? names[part.blamed] : "column " + std::to_string(part.blamed)).c_str());
  }

  HighsStatus conclude(const vpc_part& end) {
    const bool failed = vpcFailed(run_.go), solved = best_.solution.value_valid;
    if (failed) best_.status = ModelStatus::kInterrupt;
    else if (end.ending == VPC_STOPPED) best_.status = status_;
    else if (end.ending == VPC_IS_UNBOUNDED) best_.status = ModelStatus::kUnbounded;
    else best_.status = solved ? ModelStatus::kOptimal : ModelStatus::kInfeasible;
    HighsInfo& info = best_.info;
    if (!solved) info.objective_function_value = sense_ * kHighsInf;
    info.valid = true;
    info.mip_dual_bound = sense_ * (failed ? -kHighsInf : end.bound) + 0.0;
    info.mip_gap = relativeGap(info.objective_function_value, info.mip_dual_bound);
    info.mip_node_count = spent_.nodes, info.simplex_iteration_count = std::min<int64_t>(spent_.iterations, kHighsIInf);
    best_.restore(user_);
    writable(user_.getSavedMipSolutions()) = std::move(relay_.saved);
    user_.timer_.clock_time[0] += seconds();
    if (!whole_ && !failed)
      say("\nSolving report\n  Status            %s\n  Primal bound      %.12g\n  Dual bound        %.12g\n  Nodes             %lld\n",
          user_.modelStatusToString(best_.status).c_str(), info.objective_function_value, info.mip_dual_bound, static_cast<long long>(spent_.nodes));
    if (failed) return HighsStatus::kError;
    return end.ending != VPC_STOPPED ? HighsStatus::kOk : result_ == HighsStatus::kError ? result_ : HighsStatus::kWarning;
  }

  template <class... Values>
  void say(const char* format, Values... values) const {
    highsLogUser(o_.log_options, HighsLogType::kInfo, format, values...);
  }
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count(); }

  Run& run_;
  Highs& user_;
  const HighsOptions& o_;
  HighsStatus (*const optimize_)(Highs*);
  const double sense_ = static_cast<int>(user_.getLp().sense_);
  const std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  Relay relay_;

  Outcome best_;  // That of the part which has given the best solution.
  std::vector<double> start_;
  Counts spent_;
  // Of the last part.
  ModelStatus status_ = ModelStatus::kNotset;
  HighsStatus result_ = HighsStatus::kOk;
  bool whole_ = false;
};

}  // namespace vpc
