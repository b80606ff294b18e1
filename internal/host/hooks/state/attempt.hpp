// One of the searches that a MIP solve is made of. check/attempts.hpp says why there may be several.
#pragma once

#include "../../binding/headers.hpp"

namespace vpc {

// What speaks against a search's answer, and so what it takes for the answer to stand.
enum class Doubt {
  kNone,
  kSlight,   // Our exact search must find nothing against it in a short while.
  kSerious,  // That search must finish, or a careful one of HiGHS's must follow.
  kRefuted,  // Some search must finish without being refuted.
};

struct Counts {
  int64_t nodes = 0, ownNodes = 0, leaves = 0, iterations = 0, improvements = 0;

  void add(const Counts& more) {
    nodes += more.nodes, ownNodes += more.ownNodes, leaves += more.leaves;
    iterations += more.iterations, improvements += more.improvements;
  }
};

// What a solve carries from one search to the next.
struct History {
  double tolerance = 0;      // The user's mip_feasibility_tolerance.
  int written = 0;           // So many of the known lazy rows are in the model.
  std::vector<double> best;  // Of the solutions that have passed the check, in HiGHS's columns.
  bool leaked = false;       // A point has missed a row once its integers were rounded.
  bool largeEquation = false;  // See spread.hpp.
  bool confirmed = false;    // The exact search has been tried.
  int careful = 0;           // Such searches so far.
  double seconds = 0;
  Counts spent;
};

struct Attempt {
  History& history;
  bool careful = false;  // It follows a doubt.
  bool stock = false;    // Under lazy constraints, HiGHS searches as it would alone, until a better solution is rejected.
  bool boxed = false;    // The model has bounds that are not its own, and is solved only for its rows.

  // What the search reports.
  bool tight = false;        // It has had a tighter tolerance than the user's.
  double start = kHighsInf;  // The objective of the solution that it has begun with.
  Counts spent{};
  bool searched = false, empty = false;  // There was one; it found no solution.
  Doubt doubt = Doubt::kNone;
  const char* why = nullptr;
  double lostBound = kHighsInf;  // The least bound, with the offset, of a node that HiGHS has closed without cause.
  int setbacks = 0;              // Such nodes, and LPs that failed.
  bool abandoned = false;        // We have stopped it.
  bool again = false;            // Another search must follow.
};

inline bool isUnbounded(HighsModelStatus status) {
  return status == HighsModelStatus::kUnbounded || status == HighsModelStatus::kUnboundedOrInfeasible;
}
inline bool isFailure(HighsModelStatus status) { return status <= HighsModelStatus::kPostsolveError || status == HighsModelStatus::kUnknown; }
inline bool isVerdict(HighsModelStatus status) { return status == HighsModelStatus::kOptimal || status == HighsModelStatus::kInfeasible; }
inline bool isLimit(HighsModelStatus status) { return !isVerdict(status) && !isFailure(status) && !isUnbounded(status); }

}  // namespace vpc
