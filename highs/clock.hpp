// An estimate of the time that HiGHS has taken, from counts that repeat exactly.
#pragma once

#include "site.hpp"

namespace vpc {

// Each charges one step to the search, as it ends. A step's LPs are charged by themselves.
class RoundCharge {
 public:
  RoundCharge(Search*, HighsMipWorker&, const HighsLpRelaxation&);
  ~RoundCharge();

 private:
  Search* search_;
  HighsMipWorker& worker_;
  int64_t queries_;
};

void chargeLp(Search&, const HighsLpRelaxation&, int64_t pivotsBefore);
void chargePresolve(Search&, const HighsLp& reduced, double nonzerosBefore);
void chargeBranching(Search&, const HighsLpRelaxation&);

}  // namespace vpc
