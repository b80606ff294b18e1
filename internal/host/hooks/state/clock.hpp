// An estimate of the time that HiGHS has taken, from counts that repeat exactly. Each step is charged as it ends.
//
// The weights are in the units of work.Meter. They are a least-squares fit to the processor time of
// public models, on nine in ten of which the sum is then within a factor of 1.5 of the truth.
#pragma once

#include "search.hpp"

namespace vpc {

int64_t queriesOf(HighsMipWorker& worker) {
  HighsMipSolverData& data = *worker.getMipSolver().mipdata_;
  return data.parallelLockActive() ? worker.getNumNeighbourhoodQueries() : data.cliquetable.getNumNeighbourhoodQueries();
}

// HiGHS's dearest separator adds up tight rows, along the continuous columns that are basic.
double workOfAggregating(const HighsMipSolverData& data, const HighsLpRelaxation& lp) {
  const double kPerEntry = 2950;
  const HighsBasis& basis = lp.getLpSolver().getBasis();
  if (HighsInt(basis.row_status.size()) != lp.numRows() || HighsInt(basis.col_status.size()) != lp.numCols()) return 0;
  double rows = 0, entries = 0, links = 0;
  for (HighsInt i = 0; i < lp.numRows(); i++)
    if (basis.row_status[i] != HighsBasisStatus::kBasic) rows++, entries += lp.getRowLen(i);
  for (HighsInt j : data.continuous_cols) links += basis.col_status[j] == HighsBasisStatus::kBasic;
  return kPerEntry * entries * links / (rows + 1);
}

// The nonzeros that go into one row of the tableau.
double pricedEntries(const HighsLpRelaxation& lp) { return lp.numNonzeros() * std::min(1.0, lp.lpsolver.ekk_instance_.info_.row_ep_density); }

void chargeLp(Search& search, const HighsLpRelaxation& lp, int64_t pivotsBefore) {
  const double kPerVariable = 406, kPerPivot = 9070, kPerColumnEntry = 85.5, kPerPricedEntry = 2.2, kPerFactorTick = 2.34e-4;
  const HEkk& simplex = lp.lpsolver.ekk_instance_;
  const double columnEntries = lp.numRows() * std::min(1.0, simplex.info_.col_aq_density);
  const double pivot = kPerPivot + kPerColumnEntry * columnEntries + kPerPricedEntry * pricedEntries(lp) + kPerFactorTick * simplex.build_synthetic_tick_;
  search.charge(kPerVariable * (lp.numRows() + lp.numCols()) + (lp.getNumLpIterations() - pivotsBefore) * pivot);
}

// HiGHS's strong branching can take seconds at one node, and its LPs pass no hook. So they are charged wherever it checks its limits.
struct Probes {
  Search& search;
  const HighsLpRelaxation& lp;
  int64_t charged = lp.getNumLpIterations();

  void charge() {
    if (lp.getNumLpIterations() > charged) chargeLp(search, lp, std::exchange(charged, lp.getNumLpIterations()));
  }
};

thread_local Probes* probes = nullptr;

// A round's LPs are charged by themselves.
class RoundCharge {
 public:
  RoundCharge(Search*, HighsMipWorker&, const HighsLpRelaxation&);
  ~RoundCharge();

 private:
  Search* search_;
  HighsMipWorker& worker_;
  int64_t queries_;
};

RoundCharge::RoundCharge(Search* search, HighsMipWorker& worker, const HighsLpRelaxation& lp) : search_(search), worker_(worker) {
  const double kPerRound = 1.67e6, kPerFractional = 26.6e3, kMostTableauRows = 200, kPerPricedEntry = 21, kPerPoolEntry = 14.7;
  if (!search) return;
  queries_ = queriesOf(worker);
  const double fractional = lp.getFractionalIntegers().size();
  search->charge(kPerRound + kPerFractional * fractional + kPerPricedEntry * std::min(fractional, kMostTableauRows) * pricedEntries(lp) +
                 kPerPoolEntry * worker.getCutPool().getMatrix().nonzeroCapacity() + workOfAggregating(*worker.getMipSolver().mipdata_, lp));
}

RoundCharge::~RoundCharge() {
  const double kPerCliqueQuery = 28.6;
  if (search_) search_->charge(kPerCliqueQuery * (queriesOf(worker_) - queries_));
}

void chargePresolve(Search& search, double nonzeros) {
  const double kPerNonzero = 2820;
  search.charge(kPerNonzero * nonzeros);
}

}  // namespace vpc
