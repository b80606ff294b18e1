// HiGHS's headers with their private members open. Access does not change a layout.
#pragma once

// The standard headers that HiGHS's own include, which must not see the macros.
#include <bits/stdc++.h>

// A class whose members are private by default is read after all that it includes, as `template <class T>` must not see that macro.
#define private public
#include "Highs.h"
#include "util/HighsDisjointSets.h"
#include "util/HighsHash.h"
#define class struct
#include "mip/HighsObjectiveFunction.h"
#include "presolve/HighsSymmetry.h"
#undef class
#include "mip/HighsMipSolverData.h"
#undef private

#include "interfaces/highs_c_api.h"
#include "mip/HighsGFkSolve.h"
#include "mip/HighsLpAggregator.h"

namespace vpc {

using LpStatus = HighsLpRelaxation::Status;
using ModelStatus = HighsModelStatus;
using Stack = presolve::HighsPostsolveStack;

}  // namespace vpc

// The hooks and the C functions are global, and all is one translation unit.
using namespace vpc;
