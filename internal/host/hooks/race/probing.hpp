// Where presolve had better not probe.
#pragma once

#include "../../binding/headers.hpp"

namespace vpc {

// A probe of a binary fixes the others of each row that allows only one. Where those are hundreds, as in set
// partitioning, probing takes far longer than our solver does to fix the same columns by their reduced costs.
// Rows of other kinds are what it draws conclusions from, so a model with many of those keeps it.
bool probingIsDear(const HighsLp& model) {
  const double kMostFixings = 250, kLeastExclusiveShare = 0.9;
  const HighsSparseMatrix& matrix = model.a_matrix_;
  if (!matrix.isColwise() || model.integrality_.empty()) return false;
  std::vector<double> exclusive(model.num_row_);
  double binaries = 0, fixings = 0;
  for (HighsInt j = 0; j < model.num_col_; j++) {
    if (model.integrality_[j] == HighsVarType::kContinuous || model.col_lower_[j] != 0 || model.col_upper_[j] == 0) continue;
    binaries++;
    for (HighsInt k = matrix.start_[j]; k < matrix.start_[j + 1]; k++)
      if (const HighsInt i = matrix.index_[k]; matrix.value_[k] == (matrix.value_[k] > 0 ? model.row_upper_[i] : model.row_lower_[i]))
        fixings += 2 * exclusive[i]++;
  }
  const double exclusiveRows = std::count_if(exclusive.begin(), exclusive.end(), [](double members) { return members > 2; });
  return fixings > kMostFixings * binaries && exclusiveRows >= kLeastExclusiveShare * model.num_row_;
}

}  // namespace vpc
