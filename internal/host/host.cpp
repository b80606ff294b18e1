// All of our C++, as one translation unit, since cgo compiles only a package's own folder.
//
// HiGHS calls its own exported functions through the dynamic linker, so the members that the hooks define run in place
// of the library's. Each calls the original. No file declares what another defines, so the compiler refuses any circle.
#include "binding/api.hpp"
#include "binding/lp.hpp"
#include "hooks/guard/identity.hpp"
#include "hooks/lazy/enforce.hpp"
#include "hooks/nodes/branching.hpp"
#include "hooks/presolve.hpp"
#include "hooks/run.hpp"
#include "hooks/search.hpp"
#include "hooks/stalls/redcost.hpp"
