/* Written from internal/options, by go test ./internal/options -update. */
#define VPC_OPTIONS(X) \
  X("mode", kWord, "auto, root, nodes, off", "one of auto, root, nodes, off", 0, 0) \
  X("effort", kNumber, "", "a number that is not negative", 0, INFINITY) \
  X("leaves", kCount, "", "a whole number from 2 to 65536", 2, 65536) \
  X("rounds", kCount, "", "a whole number that is not negative", 0, INFINITY) \
  X("limit", kCount, "", "a whole number that is not negative", 0, INFINITY) \
  X("density", kNumber, "", "a number from 0 to 1", 0, 1) \
  X("frequency", kCount, "", "a whole number that is not negative", 0, INFINITY) \
  X("every_node", kSwitch, "", "true or false", 0, 0) \
  X("max_depth", kCount, "", "a whole number that is not negative", 0, INFINITY) \
  X("strengthen", kWords, "best, monoidal, none, reoptimise, rows, selective, slack, split, tree", "one of best, monoidal, none, reoptimise, rows, selective, slack, split, tree, or several joined by +", 0, 0) \
  X("lp", kWord, "auto, highs, builtin", "one of auto, highs, builtin", 0, 0) \
  X("no_pruning", kSwitch, "", "true or false", 0, 0) \
  X("no_cuts", kSwitch, "", "true or false", 0, 0) \
  X("exact", kSwitch, "", "true or false", 0, 0) \
  X("verbose", kSwitch, "", "true or false", 0, 0) \

enum { kOptions = 15 };
