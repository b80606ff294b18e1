// HiGHS's own rounds of cuts, where Go wants more or fewer of them.
#include "private.hpp"

#include "clock.hpp"

using Status = HighsLpRelaxation::Status;

HighsInt vpc::ownRound(HighsSeparation& separation, HighsDomain& domain, Status& status) {
  static const auto round = original<HighsInt(HighsSeparation*, HighsDomain&, Status&)>(kRound);
  if (!trusted) return round(&separation, domain, status);
  HighsMipWorker& worker = separation.mipworker_;
  const RoundCharge charge(searchOf(worker.getMipSolver()), worker, *separation.lp);
  return round(&separation, domain, status);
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

HighsInt vpc::rationedRound(const Site& site, HighsSeparation& separation, Status& status) {
  const double kAllowance = 0.1;  // The rounds that each request earns.
  const double kPrice = 0.03;     // The share of the solve's gap that a round must close at its node to earn another.
  const double kMostCredit = 10;
  HighsMipSolverData& data = site.data();
  HighsCutSet pooled;
  const std::vector<double>& point = site.lp.getLpSolver().getSolution().col_value;
  HighsCutPool& own = site.worker.getCutPool();
  own.separate(point, site.domain, pooled, data.feastol, data.cutpools);
  if (&own != &data.getCutPool()) data.getCutPool().separate(point, site.domain, pooled, data.feastol, data.cutpools, /*thread_safe=*/true);
  HighsInt cuts = pooled.numCuts();
  if (cuts > 0) {
    site.lp.addCuts(pooled);
    status = site.lp.resolveLp(&site.domain);
    site.lp.performAging(true);
  }
  double& credit = site.search.workers.at(site.number()).roundCredit;
  const double before = site.lp.getObjective(), target = site.target();
  credit = std::min(kMostCredit, credit + kAllowance);
  if (credit < 1 || !site.lp.scaledOptimal(status) || site.lp.getFractionalIntegers().empty() || before >= target) return cuts;
  cuts += ownRound(separation, site.domain, status);
  const double gap = std::max(data.feastol, std::min(target - data.lower_bound, 1 + std::abs(before)));
  const double after = std::min(target, site.lp.scaledOptimal(status) ? site.lp.getObjective() : before + gap);
  credit += std::max(0.0, after - before) / gap / kPrice - 1;
  return cuts;
}
