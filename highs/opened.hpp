// As private.hpp, and also opens the classes whose members are private by default. This header must come first.
#pragma once

#include <bits/stdc++.h>

// Each class is read after all that it includes, as `template <class T>` must not see the macro.
#define private public
#include "Highs.h"
#include "util/HighsDisjointSets.h"
#include "util/HighsHash.h"
#define class struct
#include "mip/HighsObjectiveFunction.h"
#include "presolve/HighsSymmetry.h"
#undef class
#undef private

#include "private.hpp"
