// What the hooks for lazy constraints share.
#pragma once

#include "site.hpp"

namespace vpc {

// Fills in the incumbent and the bound.
void situate(const Search&, vpc_query&);

// Puts a point to Go, and returns the verdict.
int ask(Search&, vpc_query);

// Notes why the search proves nothing. It goes on, for the rows and solutions that it finds.
void distrust(Search&, const char* why);

// The same for a setback that many nodes may share. After many, the search is taken to be enumerating.
void noteSetback(Search&, const char* why);

// Ends the search too.
void abandon(Search&, const char* why);

// Whether the callbacks accept what HiGHS will make of a point that passes no hook. It
// is not shown to them unless its objective, as minimised, is below the given one.
bool acceptedAsIs(Search&, HighsMipSolverData&, const std::vector<double>& point, double below);

// Returns the best solution with a point's integers that the callbacks accept, or nothing.
std::vector<double> repaired(Search&, const HighsMipSolver&, const std::vector<double>& x);

// Offers HiGHS a solution in the columns of the user's model, repaired if need be.
void takeAsGiven(Search&, HighsMipSolverData&, std::vector<double> x);

// Does so with those that the lazy callbacks have offered.
void takeOffers(Search&, HighsMipSolverData&);

// Distrusts the search if the numbers of its model are awkward, before presolve or after.
void judgeModel(Search&, const HighsMipSolver&);

}  // namespace vpc
