// Where any hook notes what speaks against a search's answer.
#pragma once

#include "search.hpp"

namespace vpc {

constexpr char kSolutionFails[] = "a solution of HiGHS's does not hold on the model as it was written";

// Notes what speaks against the search's answer. It goes on, for the rows and solutions that it finds.
void distrust(Search& search, Doubt doubt, const char* why) {
  std::lock_guard turn(search.turn);
  if (doubt <= search.attempt->doubt) return;
  search.attempt->doubt = doubt;
  search.attempt->why = why;
}

// Refutes the search, and ends it.
void abandon(Search& search, const char* why) {
  std::lock_guard turn(search.turn);
  distrust(search, Doubt::kRefuted, why);
  if (search.stopped || search.stop() || search.top->modelstatus_ != HighsModelStatus::kNotset) return;  // It ends for a better reason.
  search.attempt->abandoned = search.stopped = true;
}

// Counts a setback that many nodes may share. After many, the search is taken to be enumerating, and ends.
void noteSetback(Search& search, const char* why) {
  // A search whose LPs mislead it has setbacks by the thousand, and one that is sound has a few.
  const int kMostSetbacks = 100;
  std::lock_guard turn(search.turn);
  if (++search.attempt->setbacks >= kMostSetbacks) abandon(search, why);
}

}  // namespace vpc
