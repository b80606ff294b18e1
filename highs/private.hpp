// HiGHS's headers with their private members open, for the few files that need what no
// public member gives. Access does not change a layout. This header must come first.
#pragma once

// The standard headers that HiGHS's own include, which must not see the macro.
#include <bits/stdc++.h>

#define private public
#include "Highs.h"
#include "mip/HighsMipSolverData.h"
#undef private

#include "site.hpp"
