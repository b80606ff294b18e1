// HiGHS's own rounds of cuts, where Go wants more of them, and where one would outlast a limit.
#include "private.hpp"

#include "clock.hpp"
#include "mip/HighsGFkSolve.h"
#include "mip/HighsLpAggregator.h"

using Status = HighsLpRelaxation::Status;

namespace {

// The search whose round this thread is in.
thread_local const vpc::Search* inRound = nullptr;

struct RoundEnded {};

// HiGHS's separators look at no limit, and on a dense LP one call can take many seconds. They hold nothing but their own
// workspaces where this is called, and the cuts so far are in the pool.
void leaveRoundIfOver() {
  if (inRound && inRound->isOver()) throw RoundEnded();
}

}  // namespace

// Each pivot of the elimination behind the mod-k cuts, whose time is cubic in the LP's rows.
void HighsGFkSolve::storeRowPositions(HighsInt position) {
  static const auto store = vpc::original<void(HighsGFkSolve*, HighsInt)>(kElimination);
  leaveRoundIfOver();
  store(this, position);
}

// Each attempt at a cut from a sum of rows.
void HighsLpAggregator::getCurrentAggregation(std::vector<HighsInt>& index, std::vector<double>& value, bool negate) {
  static const auto get = vpc::original<void(HighsLpAggregator*, std::vector<HighsInt>&, std::vector<double>&, bool)>(kAggregation);
  leaveRoundIfOver();
  get(this, index, value, negate);
}

HighsInt vpc::ownRound(HighsSeparation& separation, HighsDomain& domain, Status& status) {
  static const auto round = original<HighsInt(HighsSeparation*, HighsDomain&, Status&)>(kRound);
  if (!trusted) return round(&separation, domain, status);
  HighsMipWorker& worker = separation.mipworker_;
  Search* search = searchOf(worker.getMipSolver());
  const RoundCharge charge(search, worker, *separation.lp);
  const Scoped<const Search*> here(inRound, search);
  try {
    return round(&separation, domain, status);
  } catch (const RoundEnded&) {
    return 0;
  }
}

Status vpc::followUp(const Site& site, Status status, double since) {
  const double kLeastShare = 0.05;
  HighsMipSolverData& data = site.data();
  HighsSeparation separation(site.worker);
  separation.setLpRelaxation(&site.lp);
  for (bool gains = true; gains && site.lp.scaledOptimal(status) && !site.lp.getFractionalIntegers().empty() && !data.checkLimits();) {
    const double before = site.lp.getObjective();
    const int64_t iterations = site.lp.getNumLpIterations();
    ownRound(separation, site.domain, status);
    data.total_lp_iterations += site.lp.getNumLpIterations() - iterations;
    status = data.evaluateRootLp(site.worker);
    gains = site.lp.getObjective() - before > kLeastShare * std::max(before - since, data.feastol);
  }
  return status;
}
