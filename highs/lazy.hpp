// What the hooks for lazy constraints share.
#pragma once

#include "check.hpp"

namespace vpc {

// Fills in the incumbent and the bound.
void situate(const Search&, vpc_query&);

// Puts a point to Go, and returns the verdict.
int ask(Search&, vpc_query);

// Whether the callbacks accept what HiGHS will make of a point that passes no hook. It
// is not shown to them unless its objective, as minimised, is below the given one.
bool acceptedAsIs(Search&, HighsMipSolverData&, const std::vector<double>& point, double below);

// Offers HiGHS the solutions that the lazy callbacks have offered.
void takeOffers(Search&, HighsMipSolverData&);

}  // namespace vpc
