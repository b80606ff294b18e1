// Checks that the library lays out its classes as our headers do.
//
// A version number does not prove that: a build between two releases has the number of
// the first, and a patch or a flag can move members.
#pragma once

#include <cstdint>

class HighsMipSolver;

namespace vpc {

// Whether Highs and its options are laid out right. It starts no solve.
bool highsFits();

// Returns the first class that differs, or null. The first call solves a sample, and the answer is kept.
const char* mismatchedClass();

// Whether this thread is solving that sample.
bool isInspecting();

// If it is, runs the search, inspects what it leaves, and returns true.
bool inspected(HighsMipSolver&, void (*run)(HighsMipSolver*));

// Returns whether a class differs, and if so tells Go's search which.
bool layoutRefused(uintptr_t go);

}  // namespace vpc
