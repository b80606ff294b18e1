// Puts Go's rows into an LP of HiGHS's search. Each must also be in a cut pool. The pool's own
// selection would drop those that are close to parallel, as the cuts of one disjunction are.
#pragma once

#include "../../binding/library.hpp"
#include "../check/spread.hpp"

namespace vpc {

// Here a row is in the pool's form: ≤, with its columns in order.
using Row = vpc_rows::Row;

HighsInt findExactly(const HighsCutPool& pool, const Row& row) {
  for (HighsInt id = 0; id < pool.getMatrix().getNumRows(); id++) {
    if (pool.rhs_[id] != row.rhs) continue;
    HighsInt length;
    const HighsInt* index;
    const double* value;
    pool.getCut(id, length, index, value);
    if (std::equal(index, index + length, row.index.begin(), row.index.end()) && std::equal(value, value + length, row.value.begin()))
      return id;
  }
  return -1;
}

// The pool takes any row within an angle of 0.001 of one of its own for a duplicate, whatever its
// right side. So such a row enters in disguise, and its true values are written in afterwards.
HighsInt addInDisguise(HighsCutPool& pool, const HighsMipSolver& mip, Row& row) {
  std::vector<double> disguise(row.index.size(), 1e200);  // Its norm overflows, so it is parallel to nothing.
  const HighsInt id = pool.addCut(mip, row.index.data(), disguise.data(), row.index.size(), row.rhs, false, false, false);
  if (id < 0) throw std::logic_error("HiGHS's cut pool has refused a row");
  const HighsInt start = pool.matrix_.getRowStart(id);
  std::copy(row.value.begin(), row.value.end(), pool.matrix_.ARvalue_.begin() + start);
  pool.rownormalization_[id] = 1 / std::sqrt(std::inner_product(row.value.begin(), row.value.end(), row.value.begin(), 0.0));
  pool.maxabscoef_[id] = std::abs(*std::max_element(row.value.begin(), row.value.end(), [](double a, double b) { return std::abs(a) < std::abs(b); }));
  for (HighsDomain::CutpoolPropagation* domain : pool.propagationDomains) domain->cutAdded(id, false);  // Its least activity.
  return id;
}

// Keeps a cut from ageing, until the LP reports that it has removed it.
void holdInLp(HighsCutPool& pool, HighsInt id) {
  pool.increaseNumLps(id, 1);
  auto& age = pool.ages_[id];
  if (age < 0) return;
  if (pool.matrix_.columnsLinked(id)) {
    pool.propRows.erase({age, id});
    pool.propRows.emplace(-1, id);
  }
  pool.ageDistribution[age]--;
  pool.numLpCuts++;
  age = -1;
}

// No point meets an empty row that is violated. HiGHS cannot hold one, so two rows say it.
void replaceContradictions(std::vector<Row>& rows) {
  if (std::any_of(rows.begin(), rows.end(), [](const Row& row) { return row.index.empty(); }))
    rows = {{{0}, {1}, 1}, {{0}, {-1}, 0}};
}

// Unless they are forced in, the pool turns away the rows that are nearly parallel to one of its own.
struct Entry {
  bool force, extractCliques;
  uint8_t* marks = nullptr;  // If given, it gets a 1 for each row that enters.
};

// Empties rows into the LP and the worker's pool, and returns how many entered.
int addRows(HighsMipWorker& worker, HighsLpRelaxation& lp, vpc_rows& rows, Entry entry) {
  if (rows.incomplete) throw std::bad_alloc();
  const bool misfit = entry.force && widestSpread(rows, worker.getMipSolver()) >= kRescalingSpread;
  std::vector<Row> list = std::exchange(rows.list, {});
  replaceContradictions(list);
  HighsCutPool& pool = worker.getCutPool();
  HighsCutSet set;
  set.ARstart_.push_back(0);
  for (Row& row : list) {
    if (worker.getGlobalDomain().infeasible() && !entry.force) break;
    row.rhs = -row.rhs;
    for (double& value : row.value) value = -value;
    HighsInt id = pool.addCut(worker.getMipSolver(), row.index.data(), row.value.data(), row.index.size(), row.rhs, false, true,
                              entry.extractCliques && !worker.getGlobalDomain().infeasible());
    if (id < 0 && !entry.force) continue;
    if (id < 0) id = findExactly(pool, row);
    if (id < 0) id = addInDisguise(pool, worker.getMipSolver(), row);
    if (std::count(set.cutindices.begin(), set.cutindices.end(), id)) continue;
    // A heuristic's LP is gone before the pool next ages, and reports nothing.
    if (&lp == &worker.getLpRelaxation()) holdInLp(pool, id);
    if (entry.marks) entry.marks[&row - list.data()] = 1;
    set.cutindices.push_back(id);
    set.cutpools.push_back(pool.index_);
    set.lower_.push_back(-kHighsInf);
    set.upper_.push_back(row.rhs);
    set.ARindex_.insert(set.ARindex_.end(), row.index.begin(), row.index.end());
    set.ARvalue_.insert(set.ARvalue_.end(), row.value.begin(), row.value.end());
    set.ARstart_.push_back(set.ARindex_.size());
  }
  const HighsInt before = lp.numRows(), entered = set.numCuts();
  lp.addCuts(set);
  if (lp.numRows() != before + entered) throw std::range_error("a cut's numbers are too large for HiGHS's LP");
  if (misfit && entered > 0) rescale(lp.getLpSolver());
  return entered;
}

}  // namespace vpc
