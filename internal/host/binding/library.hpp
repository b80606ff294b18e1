// What the binding and the hooks both need of the HiGHS library.
#pragma once

#include <dlfcn.h>

#include "binding.h"
#include "scoped.hpp"
#include "symbols.h"
#include "versions.hpp"

namespace vpc {

template <class T>
const uint8_t* bytes(const std::vector<T>& v) {
  static_assert(sizeof(T) == 1, "Go reads these as bytes");
  return v.empty() ? nullptr : reinterpret_cast<const uint8_t*>(v.data());
}

// The definition of a symbol in the HiGHS library itself, passing over ours.
void* original(const char* symbol) {
  static void* const library = [] {
    Dl_info where;
    void* known = dlsym(RTLD_DEFAULT, "Highs_versionMajor");
    return known && dladdr(known, &where) ? dlopen(where.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
  }();
  return library ? dlsym(library, symbol) : nullptr;
}

bool hooksInPlace() {
  for (const char* symbol : vpc_hook_names)
    if (!original(symbol) || original(symbol) == dlsym(RTLD_DEFAULT, symbol)) return false;
  return true;
}

// Lends Go the numbers of a model.
void view(const HighsLp& lp, vpc_lp* out) {
  *out = vpc_lp{lp.num_col_, lp.num_row_, lp.sense_ == ObjSense::kMaximize, false, lp.offset_,
                lp.col_cost_.data(), lp.col_lower_.data(), lp.col_upper_.data(), lp.row_lower_.data(),
                lp.row_upper_.data(), lp.a_matrix_.isColwise() ? lp.a_matrix_.start_.data() : nullptr,
                lp.a_matrix_.index_.data(), lp.a_matrix_.value_.data(), bytes(lp.integrality_)};
}

void view(const Highs& highs, vpc_lp* out) {
  view(highs.getLp(), out);
  out->quadratic = highs.getModel().isQp();
  const HighsSolution& solution = highs.getSolution();
  if (solution.value_valid) {
    out->column_value = solution.col_value.data();
    out->row_value = solution.row_value.data();
  }
  if (solution.dual_valid) {
    out->column_dual = solution.col_dual.data();
    out->row_dual = solution.row_dual.data();
  }
  if (highs.getBasis().valid) {
    out->column_status = bytes(highs.getBasis().col_status);
    out->row_status = bytes(highs.getBasis().row_status);
  }
}

template <class Signature>
Signature* original(int hook) {
  return reinterpret_cast<Signature*>(original(vpc_hook_names[hook]));
}

// HiGHS scales an LP's columns once, for the rows that it has at its first solve. This has it do so
// again. It is safe only just after rows have come or gone, when no factorisation is kept.
inline void rescale(Highs& lp) { writable(lp.getLp()).clearScale(); }

// Finds a basic variable's row of the basis inverse, or returns false. The variable is a column j, or -1-i for row i.
bool inverseRow(Highs& highs, int variable, double* row) {
  std::vector<HighsInt> basic(highs.getNumRow());
  if (highs.getBasicVariables(basic.data()) == HighsStatus::kError) return false;
  const auto found = std::find(basic.begin(), basic.end(), variable);
  return found != basic.end() && highs.getBasisInverseRow(found - basic.begin(), row) != HighsStatus::kError;
}

// Whether this thread is serving a separator, and so has HiGHS's scheduler.
thread_local bool separating = false;

// HiGHS's scheduler belongs to the thread, which Go lends to one solver after another.
// So a call that may start threads has its own, unless it is made from inside a solve.
struct OwnScheduler {
  OwnScheduler() { reset(); }
  ~OwnScheduler() { reset(); }
  static void reset() {
    if (!separating) Highs::resetGlobalScheduler(true);
  }
};

}  // namespace vpc
