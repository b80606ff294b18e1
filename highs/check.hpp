// The check of each solution, and of a search's answer, on the model that the user wrote.
#pragma once

#include "site.hpp"

namespace vpc {

// point.cpp. A point is in the columns of the model before presolve, and an objective is minimised and has the offset.

double objectiveOf(const HighsLp&, const std::vector<double>& x);

// The difference up to which an objective is the same as a point's.
double noiseAt(const Search&, const std::vector<double>& x);

// The difference that may come of each term's being off by the tolerance, as it may be in any search of HiGHS's.
double usualError(const Search&, const std::vector<double>& x);

std::vector<double> withRoundedIntegers(const HighsLp&, std::vector<double> x);

// Returns the most by which a point misses a row or a bound.
double worstMiss(const HighsLp&, const std::vector<double>& x);

// Returns what a less careful sum may add to that.
double roundingOfRows(const HighsLp&, const std::vector<double>& x);

// Whether a point meets each row and bound within the tolerance, or as closely as doubles can.
bool meets(const HighsLp&, const std::vector<double>& x, double tolerance);

// The same, and it owes nothing to the tolerance on its bounds. A slack of -1e-7 under a penalty of 1e9 would beat the optimum by 100.
bool isSound(const Search&, const std::vector<double>& x);

// Returns the best solution with a point's integers that the lazy callbacks accept, or nothing.
std::vector<double> repaired(Search&, const std::vector<double>& x);

// Returns a point with its integers rounded, and repaired if it needs that to pass the check, or nothing.
std::vector<double> checked(Search&, const std::vector<double>& x);

// incumbents.cpp

// Offers HiGHS a solution.
void takeAsGiven(Search&, HighsMipSolverData&, const std::vector<double>& x);

// Starts a search from the best solution of those before it, or checks the user's start.
void checkStart(Search&, HighsMipSolver&);

// Makes a solution that has passed the check, or none, the solver's own.
void setSolution(HighsMipSolver&, const std::vector<double>& x);

// semi.cpp

// Undoes what HiGHS has done to the upper bounds of semi-continuous columns, in the search's model and in the user's.
void restoreSemiBounds(Search&, HighsLp& usersModel);

// doubts.cpp

// Notes what speaks against the search's answer. It goes on, for the rows and solutions that it finds.
void distrust(Search&, Doubt, const char* why);

// Counts a setback that many nodes may share. After many, the search is taken to be enumerating, and ends.
void noteSetback(Search&, const char* why);

// Abandons the search once a node that it has lost is sure to refute its answer.
void abandonIfFutile(Search&, const HighsMipSolverData&);
constexpr char kSolutionFails[] = "a solution of HiGHS's does not hold on the model as it was written";

// Refutes the search, and ends it.
void abandon(Search&, const char* why);

// Puts a copy of the model with tamer numbers in its place, if it needs that. The copy must last until presolve.
void tame(Search&, HighsMipSolver&, HighsLp& copy);

// Distrusts the search if the numbers of its model are awkward, before presolve or after.
void judgeNumbers(Search&, const HighsLp& before, const HighsMipSolver&);

// Distrusts a search that has ended if lazy constraints have entered it that would have been tamed.
void judgeLateRows(Search&);

// verdict.cpp

// Checks the answer of a search that has ended, and settles it if that can be done here.
void conclude(Search&, HighsMipSolver&);

// confirm.cpp

// Runs our exact search for so much work, from the solver's solution, and returns one of the VPC_… endings of vpc_task.
// It leaves the solver with the better solution, or with its own if it has finished, and with its bound.
int confirm(Search&, HighsMipSolver&, int64_t work);

}  // namespace vpc
