// The check in which each MIP search ends, before HiGHS writes its report. So the log, the solution and the counts agree.
//
// An answer stands if its solution meets the user's model with its integers rounded, its objective is within the gap of
// the bound, and nothing else speaks against it. Otherwise our exact search takes over. If that does not finish soon,
// HiGHS searches again with more care, and if that fails too, the exact search has the last word.
#pragma once

#include "confirm.hpp"
#include "doubts.hpp"
#include "progress.hpp"

namespace vpc {

// The exact search gets this much work for each doubt, in about nanoseconds, and that share of what HiGHS has had.
struct Allowance {
  double work, share;
};
constexpr Allowance kSlightAllowance{2e8, 0.02}, kSeriousAllowance{1e9, 0.25};

class Verdict {
 public:
  Verdict(Search& search, HighsMipSolver& mip)
      : search_(search), attempt_(*search.attempt), history_(attempt_.history), mip_(mip), data_(*mip.mipdata_), status_(mip.modelstatus_) {}

  void reach() {
    const double claimed = claimedBound();
    if (ended() && !attempt_.abandoned && data_.upper_bound == kHighsInf && !history_.best.empty() && !attempt_.boxed)
      distrust(search_, Doubt::kRefuted, "presolve has lost a known solution");
    keepSolution();
    useUsersObjective(std::min(claimed, attempt_.lostBound));
    if (attempt_.boxed) {
      attempt_.again = attempt_.abandoned;
    } else if (!isLimit(status_) || attempt_.abandoned) {
      judge();
      settle();
    }
    report();
  }

 private:
  // Whether the search has come to a verdict. HiGHS sets most of those only after this.
  bool ended() const { return status_ == ModelStatus::kNotset || isVerdict(status_); }
  double objective() const { return objectiveOf(search_.model(), history_.best); }
  double gap() const { return std::max(mip_.options_mip_->mip_abs_gap, mip_.options_mip_->mip_rel_gap * std::abs(objective())); }
  bool beats(double other) const { return !history_.best.empty() && objective() < other - gap() - noiseAt(search_, history_.best); }

  // What HiGHS's search and our solver say that no solution can beat.
  double claimedBound() const {
    const double offset = mip_.model_->offset_, scale = data_.objectiveFunction.integralScale();
    double bound = std::max(data_.lower_bound, search_.dualBound - offset);
    if (ended()) bound = std::max(bound, data_.optimality_limit);
    if (scale != 0) bound = std::max(bound, std::ceil(bound * scale - data_.feastol) / scale);
    return std::min(bound, data_.upper_bound) + offset;
  }

  // Presolve, at the start or at a restart, can leave a solution that no hook has seen.
  void keepSolution() {
    if (mip_.solution_objective_ < kHighsInf && mip_.solution_ != history_.best) {
      const std::vector<double> x = checked(search_, mip_.solution_);
      if (objectiveOf(search_.model(), x) < objective()) history_.best = x;
      if (attempt_.boxed) return setSolution(mip_, x);
    }
    if (!attempt_.boxed) setSolution(mip_, history_.best);
  }

  // From here on HiGHS's bounds are those of the user's model, as minimised, and its presolved one has no say.
  void useUsersObjective(double bound) {
    data_.presolvedModel.offset_ = 0;
    data_.objectiveFunction.objIntScale = 0;
    data_.upper_bound = objectiveOf(search_.model(), mip_.solution_);
    data_.lower_bound = bound;
    search_.dualBound = search_.shownBound = -kHighsInf;
    attempt_.lostBound = kHighsInf;
    search_.settingUp = true;  // There are no more pauses.
  }

  void judge() {
    if (isFailure(status_) && !ended()) distrust(search_, Doubt::kRefuted, "HiGHS's search has failed");
    if (!ended()) return;
    judgeLateRows(search_);
    if (history_.best.empty()) {
      if (data_.lower_bound < kHighsInf) distrust(search_, Doubt::kRefuted, kSolutionFails);
      return;
    }
    const double unproved = objective() - gap() - data_.lower_bound;
    if (unproved <= noiseAt(search_, history_.best)) return;
    distrust(search_, unproved <= usualError(search_, history_.best) ? Doubt::kSlight : Doubt::kRefuted, kSolutionFails);
  }

  void settle() {
    const bool rowsToCome = search_.needs.lazy && (isUnbounded(status_) || (attempt_.stock && search_.neededRows() > history_.written));
    if (rowsToCome) {
      attempt_.again = true;
      return;
    }
    const bool refuted = attempt_.doubt == Doubt::kRefuted;
    if (attempt_.doubt == Doubt::kNone || search_.stop() || (attempt_.careful && !refuted && history_.confirmed)) return;
    // A better solution lets the model be tamed further.
    const bool last = attempt_.careful && refuted && !beats(attempt_.start) && (attempt_.tight || !history_.leaked);
    const double claimed = data_.lower_bound, before = objective();
    const ModelStatus given = attempt_.abandoned ? ModelStatus::kUnknown : status_;
    const int ending = confirmFor(last ? INT64_MAX : allowance());
    if (ending == VPC_FINISHED || isLimit(status_)) return;
    if (ending == VPC_LP_UNBOUNDED && !search_.needs.lazy && (isUnbounded(given) || !history_.best.empty())) {
      status_ = history_.best.empty() ? given : ModelStatus::kUnbounded;
      return;
    }
    if (beats(before)) distrust(search_, Doubt::kRefuted, "the exact search has found a better solution");
    if (attempt_.doubt == Doubt::kSlight || (attempt_.careful && attempt_.doubt == Doubt::kSerious)) {
      status_ = given;
      data_.lower_bound = std::max(data_.lower_bound, claimed);
      say("The exact search has found nothing against HiGHS's answer");
    } else if (last) {
      status_ = ModelStatus::kUnknown;
      say("No search has been able to confirm an answer");
    } else {
      attempt_.again = true;
    }
  }

  int64_t allowance() const {
    const Allowance allowance = attempt_.doubt == Doubt::kSlight ? kSlightAllowance : kSeriousAllowance;
    return allowance.work + allowance.share * search_.work;
  }

  int confirmFor(int64_t work) {
    say((std::string("Checking the answer by an exact search, because ") + attempt_.why).c_str());
    history_.confirmed = true;
    status_ = ModelStatus::kNotset;
    search_.stopped = search_.finished = false;
    const int ending = confirm(search_, mip_, work);
    if (search_.stop() && status_ == ModelStatus::kNotset) status_ = ModelStatus::kInterrupt;
    if (ending == VPC_FINISHED) status_ = ModelStatus::kNotset;
    return ending;
  }

  void say(const char* line) const { highsLogUser(mip_.options_mip_->log_options, HighsLogType::kInfo, "\n%s\n\n", line); }

  void report() {
    attempt_.empty = mip_.solution_.empty();
    if (attempt_.again && ended()) status_ = ModelStatus::kUnknown;
    if (status_ == ModelStatus::kOptimal) status_ = ModelStatus::kNotset;  // HiGHS then goes by whether there is a solution.
    if (data_.lower_bound >= data_.upper_bound - noiseAt(search_, mip_.solution_)) data_.lower_bound = data_.upper_bound;
    if (search_.rootBound < kHighsInf && search_.rootBound > data_.lower_bound && (attempt_.doubt != Doubt::kNone || attempt_.setbacks > 0))
      reportRootBound(search_, data_.lower_bound);
    if (!attempt_.empty) allowForRounding();
  }

  // HiGHS is about to check the solution once more, and knows nothing of the user's tolerance or of what rounding allows.
  void allowForRounding() {
    const double missed = worstMiss(search_.model(), mip_.solution_);
    if (missed > search_.tolerance() && !attempt_.again)
      highsLogUser(mip_.options_mip_->log_options, HighsLogType::kWarning, "The solution misses a row by %g, which is the rounding error of its terms\n", missed);
    double& tolerance = writable(*mip_.options_mip_).mip_feasibility_tolerance;
    tolerance = std::max(search_.tolerance(), 2 * missed) + roundingOfRows(search_.model(), mip_.solution_);
  }

  Search& search_;
  Attempt& attempt_;
  History& history_;
  HighsMipSolver& mip_;
  HighsMipSolverData& data_;
  ModelStatus& status_;
};

// Checks the answer of a search that has ended, and settles it if that can be done here.
void conclude(Search& search, HighsMipSolver& mip) {
  Verdict(search, mip).reach();
  search.attempt->spent = {mip.mipdata_->num_nodes, search.ownNodes, mip.mipdata_->num_leaves, mip.mipdata_->total_lp_iterations, mip.mipdata_->numImprovingSols};
}

}  // namespace vpc
