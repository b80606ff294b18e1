// The hook of each presolve, in a search and in its sub-MIPs.
#pragma once

#include "check/doubts.hpp"
#include "check/incumbents.hpp"
#include "lazy/reductions.hpp"
#include "race/probing.hpp"
#include "state/clock.hpp"

namespace vpc {

// Scaling can make an entry that HiGHS's LP refuses. The search would go on with an empty LP, and crash.
void refuseHugeNumbers(const Search& search, HighsMipSolver& mip) {
  const std::vector<double>& entries = mip.model_->a_matrix_.value_;
  if (mip.modelstatus_ != HighsModelStatus::kNotset || std::none_of(entries.begin(), entries.end(), [](double a) { return std::abs(a) >= kHugeEntry; }))
    return;
  // The check goes on by another way.
  highsLogUser(mip.options_mip_->log_options, search.needs.checks ? HighsLogType::kWarning : HighsLogType::kError,
               "A row's coefficients lie more than %g apart, which HiGHS cannot hold: choose other units for its columns\n", kHugeEntry);
  mip.modelstatus_ = HighsModelStatus::kSolveError;
}

// After presolve, HiGHS takes two points without a word: the only one, if no column is left, and
// the start's image, if that is better than the start.
void checkSilentPoints(Search& search, HighsMipSolverData& data) {
  HighsMipSolver& mip = data.mipsolver;
  if (mip.modelstatus_ == HighsModelStatus::kOptimal) {
    if (mip.submip ? accepted(search, spaceOf(data), {}) : acceptedAsIs(search, data, {}, kHighsInf)) return;
    if (!mip.submip) distrust(search, Doubt::kRefuted, "the lazy constraints reject the one point that presolve has left");
    mip.modelstatus_ = HighsModelStatus::kInfeasible;
    data.presolve_status = HighsPresolveStatus::kInfeasible;
  } else if (!mip.submip && data.numRestarts == 0 && mip.solution_objective_ != kHighsInf) {
    const double start = mip.solution_objective_ * static_cast<int>(mip.orig_model_->sense_);
    if (acceptedAsIs(search, data, data.postSolveStack.getReducedPrimalSolution(mip.solution_), start)) return;
    abandon(search, "the lazy constraints reject what presolve has made of the start");
    mip.solution_.clear();
    mip.solution_objective_ = kHighsInf;
  }
}

}  // namespace vpc

void HighsMipSolverData::runMipPresolve(const HighsInt limit) {
  static const auto run = original<void(HighsMipSolverData*, HighsInt)>(kPresolve);
  Search* search = searchOf(mipsolver);
  if (!search) return run(this, limit);
  const bool stock = search->shared.stock, lazy = search->needs.lazy && !(mipsolver.submip && stock);
  if (!mipsolver.submip) search->settingUp = true;
  if (search->rootShown && !mipsolver.submip) search->earlierModels[numRestarts - 1] = postSolveStack;
  HighsInt& rulesOff = writable(*mipsolver.options_mip_).presolve_rule_off;
  const bool spared = search->plan.no_dear_probing && probingIsDear(*mipsolver.model_);
  const Scoped<HighsInt> probing(rulesOff, rulesOff | spared << kPresolveRuleProbing);
  const double nonzeros = mipsolver.model_->a_matrix_.value_.size();
  const HighsLp& before = *mipsolver.model_;
  {
    // Presolve drops a feasible point if another is as good, which a lazy constraint may forbid. A sub-MIP turns it on for itself.
    std::string& presolve = writable(*mipsolver.options_mip_).presolve;
    const Overridden<std::string> off(presolve, lazy && !stock ? kHighsOffString : presolve);
    run(this, limit);
  }
  chargePresolve(*search, nonzeros);
  if (search->needs.checks && !mipsolver.submip) judgeNumbers(*search, before, mipsolver);
  refuseHugeNumbers(*search, mipsolver);
  if (mipsolver.modelstatus_ != HighsModelStatus::kOptimal && mipsolver.modelstatus_ != HighsModelStatus::kNotset) return;
  if (!stock && (mipsolver.submip ? lazy : search->needs.maps)) describeReductions(*search, *this);
  if (lazy) checkSilentPoints(*search, *this);
}
