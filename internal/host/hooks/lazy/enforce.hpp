// The hooks that give the lazy constraints to the LPs of HiGHS's search, and of its sub-MIPs.
//
// Turning solutions away would alone lose others: HiGHS drops a node once its integers are fixed.
// So each LP gets the rows that its solution violates, and is solved again, before HiGHS sees it.
#pragma once

#include "../check/callbacks.hpp"
#include "../nodes/rows.hpp"
#include "../state/clock.hpp"
#include "../state/trust.hpp"

namespace vpc {

// Bounds the solves that one LP spends on known constraints while its solution is fractional.
const int kFractionalRounds = 10;

// Adds the rows that an LP's solution violates, and solves it again, for as long as that helps.
template <class Solve>
void enforce(Search& search, HighsLpRelaxation& lp, HighsMipWorker& worker, Solve solve) {
  const HighsMipSolver& mip = worker.getMipSolver();
  const HighsMipSolverData& data = *mip.mipdata_;
  for (int round = 0; lp.scaledOptimal(lp.getStatus()) && !search.stop(); round++) {
    const double cutoff = data.parallelLockActive() ? worker.upper_bound : data.upper_bound;
    const bool integral = lp.getFractionalIntegers().empty() && lp.getObjective() < cutoff;
    if (!integral && round >= kFractionalRounds) return;
    vpc_rows rows;
    const auto enforce = [&](vpc_point point) {
      vpc_lp_point solution{point, reinterpret_cast<uintptr_t>(&lp), integral, round};
      return vpcEnforce(search.go, &solution, &rows);
    };
    if (ask(search, spaceOf(data), lp.getSolution().col_value, enforce) || search.stop()) return;
    const double spread = widestSpread(rows, mip);
    const char* const kBadlyScaled = "some lazy constraints are badly scaled";
    if (spread >= kLateRows.spread && !mip.submip) distrust(search, Doubt::kSerious, kBadlyScaled);
    if (spread >= kHugeEntry && !mip.submip) abandon(search, kBadlyScaled);
    if (spread >= kHugeEntry) return;
    if (addRows(worker, lp, rows, {true, false}) == 0) {
      if (!mip.submip) distrust(search, Doubt::kSerious, "the LP cannot meet a lazy constraint within its tolerance");
      return;
    }
    const int64_t pivots = lp.getNumLpIterations();
    solve();
    chargeLp(search, lp, pivots);
    search.charge(VPC_CALL_WORK * integral);
  }
}

}  // namespace vpc

LpStatus HighsLpRelaxation::resolveLp(HighsDomain* domain) {
  static const auto resolve = original<LpStatus(HighsLpRelaxation*, HighsDomain*)>(kResolve);
  Search* search = searchOf(mipsolver);
  const int64_t pivots = search ? numlpiters : 0;
  if (search && !mipsolver.submip && search->settingUp) search->settingUp = false;
  const LpStatus first = resolve(this, domain);
  if (search) chargeLp(*search, *this, pivots);
  if (!search || !search->needs.lazy) return first;
  HighsMipSolverData& data = *mipsolver.mipdata_;
  // At a restart, the bound and the offset are out of step for a while. Here they never are.
  if (!mipsolver.submip) search->shownBound = std::min(data.lower_bound, data.upper_bound) + mipsolver.model_->offset_;
  // The first LP's presolve can take an unbounded one, as a master often is, for infeasible.
  if (data.firstlpsol.empty() && !mipsolver.submip && status == LpStatus::kInfeasible && lpsolver.getOptions().presolve != kHighsOffString) {
    lpsolver.setOptionValue("presolve", kHighsOffString);
    lpsolver.clearSolver();
    resolve(this, domain);
  }
  if (search->attempt->stock) return status;
  if (!data.firstlpsol.empty())
    enforce(*search, *this, !data.parallelLockActive() ? data.workers.front() : worker_ ? *worker_ : *branching, [&] { resolve(this, domain); });
  else if (scaledOptimal(status))  // HiGHS expects an LP and a pool without cuts after its first solve. It solves again if this is not set.
    writable(lpsolver.getModelStatus()) = HighsModelStatus::kNotset;
  const bool limited = lpsolver.getModelStatus() == HighsModelStatus::kIterationLimit || lpsolver.getModelStatus() == HighsModelStatus::kTimeLimit;
  if (status != LpStatus::kError || limited || mipsolver.submip) return status;
  distrust(*search, Doubt::kSerious, "an LP has failed");
  noteSetback(*search, "its LPs fail");
  return status;
}

// HiGHS fixes a column that is at a bound in the analytic centre. One that is in no row yet can be.
void HighsMipSolverData::startAnalyticCenterComputation(const highs::parallel::TaskGroup& tasks) {
  static const auto start = original<void(HighsMipSolverData*, const highs::parallel::TaskGroup&)>(kCentre);
  if (const Search* search = searchOf(mipsolver); search && (search->takesLateRows() || search->plan.no_centre))
    analyticCenterComputed = true;
  else
    start(this, tasks);
}

// Rows may have entered the LP since the basis was stored, and HiGHS would then start from another.
void HighsLpRelaxation::recoverBasis() {
  static const auto recover = original<void(HighsLpRelaxation*)>(kRecover);
  const Search* search = searchOf(mipsolver);
  if (search && (search->needs.lazy || search->plan.every_node) && basischeckpoint &&
      basischeckpoint->row_status.size() < size_t(numRows())) {
    auto longer = std::make_shared<HighsBasis>(*basischeckpoint);
    longer->row_status.resize(numRows(), HighsBasisStatus::kBasic);
    basischeckpoint = longer;
  }
  recover(this);
}
