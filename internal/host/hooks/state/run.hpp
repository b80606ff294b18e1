// A run that Go knows of, and the rows that Go sends it.
#pragma once

#include "../calls.h"
#include "attempt.hpp"

struct vpc_rows {
  struct Row {
    std::vector<HighsInt> index;
    std::vector<double> value;
    double rhs;
  };
  std::vector<Row> list;
  bool incomplete = false;  // Memory ran out while Go was filling it.
};

void vpc_rows_append(vpc_rows* rows, int entries, const int* index, const double* value, double rhs) try {
  rows->list.push_back({{index, index + entries}, {value, value + entries}, rhs});
} catch (const std::bad_alloc&) {
  rows->incomplete = true;
}

namespace vpc {

// A call of Highs::run that Go knows of.
struct Run {
  Highs& highs;
  uintptr_t go;
  vpc_needs needs;
  HighsInt columns = highs.getNumCol();
  bool checked = false;  // A solve has been held to the lazy constraints and disjunctions.
  int solves = 0;        // Those under way. A second completes the start of the first.
  int written = 0;       // The known lazy rows that they have put into the model.
  Attempt* attempt = nullptr;
  bool partial = false;  // Its bound is not that of the user's model.
};

// Whether the model has constraints that HiGHS alone would pass over.
inline bool enforces(vpc_needs needs) { return needs.lazy || needs.disjunctive; }

// The run that this thread is inside.
thread_local Run* running = nullptr;

// Adds our lines to HiGHS's log, after a solve that Go did not start. Its buffer holds one at a time.
inline void logReport(uintptr_t go, const HighsOptions& options) {
  if (!options.output_flag) return;
  const std::unique_ptr<char, void (*)(void*)> text(vpcForeignReport(go), free);
  std::istringstream lines(text ? text.get() : "");
  for (std::string line; std::getline(lines, line);) highsLogUser(options.log_options, HighsLogType::kInfo, "%s\n", line.c_str());
}

inline void reportTrouble(uintptr_t go, int trouble, const char* text = "") { vpcReport(go, trouble, const_cast<char*>(text)); }

}  // namespace vpc
