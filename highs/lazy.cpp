// The hooks that give the lazy constraints to the LPs of HiGHS's search, and of its sub-MIPs.
//
// Turning solutions away would alone lose others: HiGHS drops a node once its integers are fixed.
// So each LP gets the rows that its solution violates, and is solved again, before HiGHS sees it.
#include "lazy.hpp"

#include "clock.hpp"
#include "spread.hpp"

using namespace vpc;

namespace {

using Status = HighsLpRelaxation::Status;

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
    const vpc_query query{spaceOf(data), reinterpret_cast<uintptr_t>(&lp), lp.getSolution().col_value.data(), lp.numCols(), integral, round, &rows};
    if (ask(search, query) == VPC_ACCEPTED || search.stop()) return;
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

}  // namespace

void vpc::situate(const Search& search, vpc_query& query) {
  const HighsMipSolver& top = *search.top;
  const int sense = search.plan.given.maximize ? -1 : 1;
  if (top.mipdata_ && top.mipdata_->upper_bound < kHighsInf && !top.solution_.empty())
    query.incumbent = top.solution_.data(), query.incumbent_objective = top.solution_objective_;
  const double bound = search.partial ? -kHighsInf : std::min(search.attempt->lostBound, std::max(search.shownBound.load(), search.dualBound.load()));
  query.searching = true, query.bound = sense * (query.incumbent ? std::min(bound, sense * query.incumbent_objective) : bound);
}

int vpc::ask(Search& search, vpc_query query) {
  std::lock_guard turn(search.turn);
  const Scoped<bool> busy(separating, true);
  situate(search, query);
  return vpcCheck(search.plan.go, &query);
}

bool vpc::accepted(Search& search, uintptr_t space, const std::vector<double>& x) {
  return !search.needs.lazy || ask(search, {space, 0, x.data(), static_cast<int>(x.size()), true}) == VPC_ACCEPTED;
}

Status HighsLpRelaxation::resolveLp(HighsDomain* domain) {
  static const auto resolve = original<Status(HighsLpRelaxation*, HighsDomain*)>(kResolve);
  Search* search = searchOf(mipsolver);
  const int64_t pivots = search ? numlpiters : 0;
  if (search && !mipsolver.submip && search->settingUp) search->settingUp = false;
  const Status first = resolve(this, domain);
  if (search) chargeLp(*search, *this, pivots);
  if (!search || !search->needs.lazy) return first;
  HighsMipSolverData& data = *mipsolver.mipdata_;
  // At a restart, the bound and the offset are out of step for a while. Here they never are.
  if (!mipsolver.submip) search->shownBound = std::min(data.lower_bound, data.upper_bound) + mipsolver.model_->offset_;
  // The first LP's presolve can take an unbounded one, as a master often is, for infeasible.
  if (data.firstlpsol.empty() && !mipsolver.submip && status == Status::kInfeasible && lpsolver.getOptions().presolve != kHighsOffString) {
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
  if (status != Status::kError || limited || mipsolver.submip) return status;
  distrust(*search, Doubt::kSerious, "an LP has failed");
  noteSetback(*search, "its LPs fail");
  return status;
}

// HiGHS fixes a column that is at a bound in the analytic centre. One that is in no row yet can be.
// The centre also takes the spare core, of which a rival search makes better use.
void HighsMipSolverData::startAnalyticCenterComputation(const highs::parallel::TaskGroup& tasks) {
  static const auto start = original<void(HighsMipSolverData*, const highs::parallel::TaskGroup&)>(kCentre);
  if (const Search* search = searchOf(mipsolver); search && ((search->needs.lazy && !search->attempt->stock) || search->plan.rivalled))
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
