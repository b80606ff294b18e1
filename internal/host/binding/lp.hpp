// HiGHS's LP solver and its tableau, as C functions.
#pragma once

#include "solver.hpp"

namespace vpc {

// Treats the model as an LP for the length of a scope. Inside a separator the
// thread already has HiGHS's scheduler, which threads = 0 accepts.
struct AsLp {
  Scoped<bool> relaxed;
  Scoped<HighsInt> threads;
  explicit AsLp(vpc_solver* s)
      : relaxed(optionsOf(s).solve_relaxation, true), threads(optionsOf(s).threads, separating ? 0 : 1) {}
};

HighsStatus setBounds(Highs& highs, int count, const int* variables, const double* least, const double* most) {
  std::vector<HighsInt> index[2];  // Columns, then rows.
  std::vector<double> lower[2], upper[2];
  for (int k = 0; k < count; k++) {
    const bool row = variables[k] >= highs.getNumCol();
    index[row].push_back(variables[k] - row * highs.getNumCol());
    lower[row].push_back(least[k]);
    upper[row].push_back(most[k]);
  }
  if (!index[0].empty() &&
      highs.changeColsBounds(index[0].size(), index[0].data(), lower[0].data(), upper[0].data()) == HighsStatus::kError)
    return HighsStatus::kError;
  return index[1].empty() ? HighsStatus::kOk
                          : highs.changeRowsBounds(index[1].size(), index[1].data(), lower[1].data(), upper[1].data());
}

}  // namespace vpc

int vpc_set_column_bounds(vpc_solver* s, int column, double lower, double upper) {
  return explained(s, [&] { return s->highs.changeColBounds(column, lower, upper); });
}

int vpc_set_basis(vpc_solver* s, const uint8_t* columns, const uint8_t* rows) {
  return explained(s, [&] {
    HighsBasis basis;
    basis.alien = false;
    for (int j = 0; j < s->highs.getNumCol(); j++) basis.col_status.push_back(HighsBasisStatus(columns[j]));
    for (int i = 0; i < s->highs.getNumRow(); i++) basis.row_status.push_back(HighsBasisStatus(rows[i]));
    return s->highs.setBasis(basis);
  });
}

int vpc_tableau_row(vpc_solver* s, int variable, double* inverse_row) {
  return explained(s, [&] {
    if (inverseRow(s->highs, variable, inverse_row)) return 0;
    if (s->error.empty()) s->error = "the variable is not basic";
    return -1;
  });
}

int vpc_farkas_ray(vpc_solver* s, double* ray) {
  return guarded(s, [&] {
    AsLp lp(s);
    bool found = false;
    HighsStatus result = s->highs.getDualRay(found, ray);
    if (!found) throw std::invalid_argument("the last LP solve gave no Farkas ray");
    return result;
  });
}

int vpc_solve_lp(vpc_solver* s, vpc_outcome* out) {
  AsLp lp(s);
  int result = guarded(s, [&] { return s->highs.run(); });
  readOutcome(s, false, out);
  return result;
}

int vpc_checkpoint(vpc_solver* s) {
  return explained(s, [&] { return s->highs.putIterate(); });
}

int vpc_probe(vpc_solver* s, int count, const int* variables, const double* lower, const double* upper,
              int rewind, int iterations, double cutoff, vpc_outcome* out) {
  AsLp lp(s);
  HighsOptions& o = optionsOf(s);
  Scoped<HighsInt> limit(o.simplex_iteration_limit, iterations);
  Scoped<double> bound(o.objective_bound, cutoff);
  Scoped<std::string> presolve(o.presolve, kHighsOffString), solver(o.solver, kSimplexString);
  const int result = guarded(s, [&] {
    if (setBounds(s->highs, count, variables, lower, upper) == HighsStatus::kError) throw std::invalid_argument("a variable does not exist, or is given twice");
    if (rewind && s->highs.getIterate() == HighsStatus::kError) throw std::invalid_argument("there is no checkpoint");
    return s->highs.optimizeModel();
  });
  readOutcome(s, false, out);
  return result;
}
