// Puts a point to the lazy callbacks.
#pragma once

#include "../state/search.hpp"

namespace vpc {

// What a lazy callback may ask of the search.
vpc_bounds boundsOf(const Search& search) {
  const HighsMipSolver& top = *search.top;
  const int sense = search.shared.given.maximize ? -1 : 1;
  const bool solved = top.mipdata_ && top.mipdata_->upper_bound < kHighsInf && !top.solution_.empty();
  const double proved = std::min(search.attempt->lostBound, std::max(search.shownBound.load(), search.dualBound.load()));
  const double bound = std::min(search.partial ? -kHighsInf : proved, solved ? sense * top.solution_objective_ : kHighsInf);
  return {true, static_cast<int>(top.solution_.size()), solved ? top.solution_.data() : nullptr, top.solution_objective_, sense * bound};
}

// Makes a call of Go about a point of a space, or of the model for 0.
template <class Call>
bool ask(Search& search, uintptr_t space, const std::vector<double>& x, Call call) {
  std::lock_guard turn(search.turn);
  const Scoped<bool> busy(separating, true);
  return call(vpc_point{space, x.data(), static_cast<int>(x.size()), boundsOf(search)});
}

// Whether the lazy callbacks, if there are any, accept it.
bool accepted(Search& search, uintptr_t space, const std::vector<double>& x) {
  return !search.needs.lazy || ask(search, space, x, [&](vpc_point point) { return vpcAccepts(search.go, &point); });
}

}  // namespace vpc
