// Keeps HiGHS's symmetry detection from stalling a solve.
#pragma once

#include "site.hpp"

namespace vpc {

// Watches the detections that a solver starts, on whichever thread, for the length of a scope.
class SymmetryWatch {
 public:
  SymmetryWatch(const HighsMipSolverData&, const Search*);
  ~SymmetryWatch();
  SymmetryWatch(const SymmetryWatch&) = delete;

  // Starts the count of a new detection.
  void allow(int64_t work) { left_ = work; }
  // Counts the work of a step, and returns whether the detection must end.
  bool endsAfter(int64_t work);

 private:
  const HighsMipSolverData& data_;
  const Search* search_;
  int64_t left_ = 0;
};

// Does at the root's end what HiGHS starts on a spare core at its beginning, and again after each restart.
void detectSymmetriesNow(HighsMipSolverData&);

}  // namespace vpc
