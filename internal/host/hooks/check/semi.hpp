// Gives semi-continuous columns their own upper bounds back. HiGHS lowers those to 10^5, and loses the solutions beyond.
//
// It writes such a column as l·z ≤ x ≤ 10^5·z with a binary z, and 10·l ≤ 10^5. If z may be any natural number, the ranges
// of x for z = 1, 2, … overlap, and so make up all from l on. That takes no bigger M, even if x has no bound.
#pragma once

#include "../state/search.hpp"

namespace vpc {

// Undoes what HiGHS has done to the upper bounds of semi-continuous columns, in the search's model and in the user's.
void restoreSemiBounds(Search& search, HighsLp& usersModel) {
  std::vector<HighsInt>& lowered = usersModel.mods_.save_tightened_semi_variable_upper_bound_index;
  std::vector<double>& uppers = usersModel.mods_.save_tightened_semi_variable_upper_bound_value;
  if (lowered.empty()) return;
  HighsLp& model = writable(search.model());
  std::vector<HighsInt> switchOf(usersModel.num_col_);
  for (HighsInt j = 0, next = usersModel.num_col_; j < usersModel.num_col_; j++)
    if (const HighsVarType kind = usersModel.integrality_[j]; kind == HighsVarType::kSemiContinuous || kind == HighsVarType::kSemiInteger) switchOf[j] = next++;

  // Where the rows keep x small, z stays binary. Taming tells that, as it replaces a remote bound by the implied one.
  const double kRemote = 1e19;
  HighsLp implied = model;
  for (const HighsInt j : lowered) implied.col_upper_[j] = kRemote, implied.col_upper_[switchOf[j]] = kHighsInf;
  vpc_lp numbers;
  view(implied, &numbers);
  vpcTame(search.go, &numbers, kHighsInf, false, 0);

  for (size_t k = 0; k < lowered.size(); k++) {
    const HighsInt j = lowered[k];
    const double most = std::min(uppers[k], implied.col_upper_[j] < kRemote ? implied.col_upper_[j] : kHighsInf);
    model.col_upper_[switchOf[j]] = std::max(1.0, std::ceil(most / kMaxSemiVariableUpper));
    model.col_upper_[j] = usersModel.col_upper_[j] = uppers[k];
  }
  lowered.clear(), uppers.clear();
  highsLogUser(search.top->options_mip_->log_options, HighsLogType::kInfo, "The semi-continuous columns keep their own upper bounds\n");
}

}  // namespace vpc
