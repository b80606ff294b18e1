// An estimate of the time that HiGHS has taken, from counts that repeat exactly. Each step is charged as it ends.
//
// The weights are in the units of work.Meter. They are a least-squares fit to the processor time of
// public models, on most of which the sum is then within a factor of 1.8 of the truth.
#pragma once

#include "search.hpp"

namespace vpc {

int64_t queriesOf(HighsMipWorker& worker) {
  HighsMipSolverData& data = *worker.getMipSolver().mipdata_;
  return data.parallelLockActive() ? worker.getNumNeighbourhoodQueries() : data.cliquetable.getNumNeighbourhoodQueries();
}

// HiGHS's dearest separator adds up tight rows, along the continuous columns that are basic.
double workOfAggregating(const HighsMipSolverData& data, const HighsLpRelaxation& lp) {
  const double kPerEntry = 2170, kPerCutEntry = 1160;
  const HighsBasis& basis = lp.getLpSolver().getBasis();
  if (HighsInt(basis.row_status.size()) != lp.numRows() || HighsInt(basis.col_status.size()) != lp.numCols()) return 0;
  double rows = 0, entries = 0, cutEntries = 0, links = 0;
  for (HighsInt i = 0; i < lp.numRows(); i++) {
    if (basis.row_status[i] == HighsBasisStatus::kBasic) continue;
    rows++, entries += lp.getRowLen(i);
    if (i >= lp.getNumModelRows()) cutEntries += lp.getRowLen(i);
  }
  for (HighsInt j : data.continuous_cols) links += basis.col_status[j] == HighsBasisStatus::kBasic;
  return kPerEntry * entries * links / (rows + 1) + kPerCutEntry * cutEntries;
}

void chargeLp(Search& search, const HighsLpRelaxation& lp, int64_t pivotsBefore) {
  const double kPerSolve = 111e3, kPerPivot = 23.3e3, kPerColumnEntry = 70.7;
  const double columnEntries = lp.numRows() * std::min(1.0, lp.lpsolver.ekk_instance_.info_.col_aq_density);
  search.charge(kPerSolve + (lp.getNumLpIterations() - pivotsBefore) * (kPerPivot + kPerColumnEntry * columnEntries));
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
  const double kPerRound = 1.27e6, kPerFractional = 56.5e3, kMostTableauRows = 200, kPerTableauNonzero = 2.15, kPerPoolEntry = 8.51;
  if (!search) return;
  queries_ = queriesOf(worker);
  const double fractional = lp.getFractionalIntegers().size();
  search->charge(kPerRound + kPerFractional * fractional + kPerTableauNonzero * std::min(fractional, kMostTableauRows) * lp.numNonzeros() +
                 kPerPoolEntry * worker.getCutPool().getMatrix().nonzeroCapacity() + workOfAggregating(*worker.getMipSolver().mipdata_, lp));
}

RoundCharge::~RoundCharge() {
  const double kPerCliqueQuery = 24.3;
  if (search_) search_->charge(kPerCliqueQuery * (queriesOf(worker_) - queries_));
}

void chargePresolve(Search& search, const HighsLp& reduced, double nonzerosBefore) {
  const double kPerNonzero = 2100, kPerProbedNonzero = 54.7;
  search.charge(kPerNonzero * nonzerosBefore + kPerProbedNonzero * reduced.a_matrix_.value_.size() * std::sqrt(reduced.num_col_));
}

void chargeBranching(Search& search, const HighsLpRelaxation& lp) {
  const double kPerVariable = 501;
  search.charge(kPerVariable * (lp.numRows() + lp.numCols()));
}

}  // namespace vpc
