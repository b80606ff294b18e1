// Symmetry detection is a tree search whose size can be exponential, and HiGHS limits only its time.
// Each of its nodes refines a partition of the model's graph, which is where it is counted and ended.
#pragma once

#include "../state/search.hpp"

namespace vpc {

// The unit of work is a look at a vertex. An edge costs more, as it is hashed.
const int64_t kEdgeWork = 16;
// A detection may do this much, which takes a few seconds,
const int64_t kBaseWork = 1'000'000'000;
// and pass over its whole graph this many times. Each generator takes a pass or a few.
const int64_t kPasses = 1000;

// Watches the detections that a solver starts, on whichever thread, for the length of a scope.
class SymmetryWatch {
 public:
  SymmetryWatch(const HighsMipSolverData&, const Search*);
  ~SymmetryWatch();
  SymmetryWatch(const SymmetryWatch&) = delete;

  // Starts the count of a new detection.
  void allow(int64_t work) { left_ = work; }
  // Counts the work of a step, and returns whether the detection must end.
  bool endsAfter(int64_t work);

 private:
  const HighsMipSolverData& data_;
  const Search* search_;
  int64_t left_ = 0;
};

// A detection knows its solver only by the model.
std::shared_mutex watchesLock;
std::map<const HighsLp*, SymmetryWatch*> watches;

SymmetryWatch* watchOf(const HighsSymmetryDetection& detection) {
  std::shared_lock lock(watchesLock);
  const auto found = watches.find(detection.model);
  return found == watches.end() ? nullptr : found->second;
}

int64_t workOfPass(const HighsSymmetryDetection& d) { return d.numVertices + kEdgeWork * d.Gedge.size() / 2; }

// The vertices and edges that the last refinement has visited: those of each new cell, and the rest of the cell that it left.
int64_t workOfNode(const HighsSymmetryDetection& d) {
  int64_t work = 0;
  for (size_t k = d.nodeStack.back().stackStart; k < d.cellCreationStack.size(); k++) {
    const HighsInt cell = d.cellCreationStack[k];
    work += cell - d.vertexToCell[d.currentPartition[cell - 1]];
    for (HighsInt at = cell; at < d.currentPartitionLinks[cell]; at++)
      work += 1 + kEdgeWork * (d.Gend[d.currentPartition[at]] - d.Gstart[d.currentPartition[at]]);
  }
  // At a leaf each vertex is a cell, and the whole graph is compared with an earlier leaf's.
  const bool leaf = d.currNodeCertificate.size() == d.firstLeaveCertificate.size();
  return work + (leaf ? workOfPass(d) : 0);
}

SymmetryWatch::SymmetryWatch(const HighsMipSolverData& data, const Search* search) : data_(data), search_(search) {
  if (!search_) return;
  std::unique_lock lock(watchesLock);
  watches[&data_.presolvedModel] = this;
}

SymmetryWatch::~SymmetryWatch() {
  if (!search_) return;
  std::unique_lock lock(watchesLock);
  watches.erase(&data_.presolvedModel);
}

bool SymmetryWatch::endsAfter(int64_t work) {
  left_ -= work;
  // Without separators the search must stay HiGHS's own, however long that takes.
  return (search_->plan.separates && left_ < 0) || search_->isOver();
}

// Does at the root's end what HiGHS starts on a spare core at its beginning, and again after each restart.
void detectSymmetriesNow(HighsMipSolverData& data) {
  if (std::none_of(data.integral_cols.begin(), data.integral_cols.end(), [&](HighsInt j) { return data.getDomain().isBinary(j); })) return;
  std::unique_ptr<HighsMipSolverData::SymmetryDetectionData> detection;
  const highs::parallel::TaskGroup tasks;
  data.startSymmetryDetection(tasks, detection);
  if (data.detectSymmetries) data.finishSymmetryDetection(tasks, detection);
}

}  // namespace vpc

bool HighsSymmetryDetection::partitionRefinement() {
  static const auto refine = original<bool(HighsSymmetryDetection*)>(kRefine);
  const bool open = refine(this);
  SymmetryWatch* watch = watchOf(*this);
  if (!watch) return open;
  if (nodeStack.empty()) {  // The first refinement, before the tree.
    watch->allow(kBaseWork + kPasses * workOfPass(*this));
    return open;
  }
  if (!watch->endsAfter(workOfNode(*this))) return open;
  // HiGHS takes the tree for done, and keeps the generators so far. They span a subgroup, which is as valid as the whole.
  nodeStack.clear();
  return false;
}
