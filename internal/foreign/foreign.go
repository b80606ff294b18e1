// Package foreign lets the shared library attach a separator to MIP solves
// that a C, C++ or Python program starts.
package foreign

// Begin, once set, is called at the start of each such solve. It returns a
// highs.Separator or nil, and a function to call when the solve ends, with the
// reason if HiGHS could not be hooked. The type is any because package highs
// imports this one.
var Begin func() (separator any, end func(refusal error))
