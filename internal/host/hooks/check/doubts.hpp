// What speaks against a search's answer before it is given: the numbers of its model, and its setbacks.
#pragma once

#include "point.hpp"
#include "spread.hpp"

namespace vpc {

// Abandons the search once a node that it has lost is sure to refute its answer.
void abandonIfFutile(Search& search, const HighsMipSolverData& data) {
  const Attempt& attempt = *search.attempt;
  if (attempt.setbacks == 0 || attempt.lostBound == kHighsInf || search.settingUp || data.parallelLockActive()) return;
  // No solution that is still to come can then be within the gap of the lost node's bound.
  const HighsOptions& options = *data.mipsolver.options_mip_;
  const double bound = std::min(data.lower_bound, data.upper_bound) + data.mipsolver.model_->offset_;
  const double gap = std::max(options.mip_abs_gap, options.mip_rel_gap * std::abs(bound));
  if (bound - attempt.lostBound > gap + usualError(search, attempt.history.best)) abandon(search, kSolutionFails);
}

// Puts a copy of the model with tamer numbers in its place, if it needs that. The copy must last until presolve.
void tame(Search& search, HighsMipSolver& mip, HighsLp& copy) {
  Attempt& attempt = *search.attempt;
  const HighsLp& model = search.model();
  // A separator that works in the user's own columns is shown the user's own rows.
  if (search.needs.original_space && !attempt.stock) return;
  if (!attempt.careful && search.tolerance() <= kDefaultMipTolerance && !awkwardness(model, kSlight, search.tolerance())) return;
  // The margin keeps the best solution so far in the model, for HiGHS to start from.
  const std::vector<double>& best = attempt.history.best;
  const double cutoff = objectiveOf(model, best) - model.offset_ * static_cast<int>(model.sense_) + noiseAt(search, best);
  copy = model;
  vpc_lp numbers;
  view(copy, &numbers);
  vpcTame(search.go, &numbers, attempt.boxed ? kHighsInf : cutoff, !attempt.careful && !search.needs.lazy, search.tolerance());
  mip.model_ = &copy;
  // At this tolerance a big M of 10^8 leaks a tenth of a unit. At a lower one HiGHS's own rounding errors pass it.
  const double kTightTolerance = 1e-9;
  // Taming alone gets its chance, if it has left no entry that can leak a tenth.
  const History& history = attempt.history;
  attempt.tight = attempt.careful && history.leaked && (history.careful > 0 || awkwardness(copy, kLeaky, search.tolerance()));
  if (attempt.tight) writable(*mip.options_mip_).mip_feasibility_tolerance = std::min(search.tolerance(), kTightTolerance);
}

// Rounds the bounds of integer columns, in a copy that must last until presolve. Without presolve HiGHS 1.15.1
// leaves them, though its cuts take the distance from such a bound for an integer.
void roundIntegerBounds(const Search& search, HighsMipSolver& mip, HighsLp& copy) {
  for (HighsInt j = 0; j < mip.numCol(); j++) {
    const HighsLp& model = *mip.model_;
    const double lower = std::ceil(model.col_lower_[j] - search.tolerance()), upper = std::floor(model.col_upper_[j] + search.tolerance());
    if (!isInteger(model, j) || lower > upper || (lower == model.col_lower_[j] && upper == model.col_upper_[j])) continue;
    if (&model != &copy) copy = model, mip.model_ = &copy;
    copy.col_lower_[j] = lower, copy.col_upper_[j] = upper;
  }
}

// Distrusts the search if the numbers of its model are awkward, before presolve or after.
void judgeNumbers(Search& search, const HighsLp& before, const HighsMipSolver& mip) {
  const double tolerance = search.tolerance();
  const bool late = search.takesLateRows();
  // A restart takes HiGHS's cuts into the model, and those are not the user's numbers.
  if (!late && mip.mipdata_->numRestarts > 0) return;
  // After a verdict, presolve's model is not whole.
  const HighsLp& searched = mip.modelstatus_ == HighsModelStatus::kNotset ? *mip.model_ : before;
  for (const HighsLp* model : {&search.model(), &searched})
    if (const char* why = late ? awkwardness(*model, kLateRows, tolerance) : nullptr) distrust(search, Doubt::kSerious, why);
  if (const char* why = awkwardness(before, kSlight, tolerance)) distrust(search, Doubt::kSlight, why);
  if (search.attempt->history.largeEquation) distrust(search, Doubt::kSlight, "an equation has only large coefficients");
  const bool mixed = std::count(searched.integrality_.begin(), searched.integrality_.end(), HighsVarType::kContinuous) > 0;
  if (const char* why = mixed && mip.options_mip_->mip_rel_gap < kFineGap ? awkwardness(searched, kLeaky, tolerance) : nullptr)
    distrust(search, Doubt::kSlight, why);
  if (search.attempt->doubt == Doubt::kNone) return;
  if (const char* why = awkwardness(searched, kSerious, tolerance)) distrust(search, Doubt::kSerious, why);
}

// Distrusts a search that has ended if lazy constraints have entered it that would have been tamed.
void judgeLateRows(Search& search) {
  if (!search.takesLateRows()) return;
  vpc_rows rows;
  vpcKnownRows(search.go, search.attempt->history.written, &rows);
  const auto fractional = [](double value) { return value != std::round(value); };
  const auto integer = [&](int j) { return search.model().integrality_[j] == HighsVarType::kInteger; };
  for (const vpc_rows::Row& row : rows.list) {
    // Taming widens a row of integer columns by a raised tolerance, unless its numbers are whole.
    if (search.tolerance() > kDefaultMipTolerance && std::all_of(row.index.begin(), row.index.end(), integer) &&
        (fractional(row.rhs) || std::any_of(row.value.begin(), row.value.end(), fractional)))
      return distrust(search, Doubt::kSerious, "a solution may need the raised tolerance on a lazy constraint");
    // Presolve would have tightened a big M.
    for (size_t k = 0; k < row.index.size(); k++)
      if (integer(row.index[k]) && std::abs(row.value[k]) >= kLateBigM) distrust(search, Doubt::kSlight, "a lazy constraint has a large coefficient");
  }
}

}  // namespace vpc
