// A presolve for models whose rows are not all known yet.
//
// HiGHS's own also makes dual reductions: it drops feasible points for which another is as good,
// and a lazy constraint may forbid that other. No option turns them all off. But they all start
// from its pass over the columns, or from a column that has run out of rows. So its rules for
// rows are called here one by one, and never that pass.
#include "opened.hpp"

#if VPC_PRIMAL_PRESOLVE

namespace {

using presolve::HPresolve;
using Result = HPresolve::Result;

// Counts two more rows for each column, which stand for the lazy ones. No rule then finds it
// empty or a singleton. The matrix must not be rebuilt meanwhile.
class RowsToCome {
 public:
  explicit RowsToCome(HPresolve& rules) : sizes_(rules.colsize) { add(2); }
  ~RowsToCome() { add(-2); }

 private:
  void add(int count) {
    for (HighsInt& size : sizes_) size += count;
  }
  std::vector<HighsInt>& sizes_;
};

class PrimalPresolve {
 public:
  PrimalPresolve(HighsMipSolver& mip, HighsInt limit) : stack_(mip.mipdata_->postSolveStack) {
    rules_.setInput(mip, limit);
    rules_.allow_rule_[kPresolveRuleDualFixProbing] = false;
    rules_.shrinkProblemEnabled = true;
  }

  bool run() {
    if (rules_.checkOriginalModelBounds() != Result::kOk) return false;
    if (!rules_.okSetupPresolveDataStructures()) throw std::bad_alloc();
    rules_.setupSubstitutionOpportunities();
    for (HighsInt i = 0; i < rules_.model->num_row_; i++) rules_.changedRowIndices.push_back(i);
    reduce();
    if (result_ == Result::kPrimalInfeasible) return false;
    if (result_ != Result::kOk && result_ != Result::kStopped) throw std::runtime_error("presolve has failed");
    rules_.shrinkProblem(stack_);
    HighsSparseMatrix& matrix = rules_.model->a_matrix_;
    rules_.toCSC(matrix.value_, matrix.index_, matrix.start_);
    return true;
  }

 private:
  // Runs a rule unless an earlier one has ended presolve.
  template <class Rule>
  void apply(Rule rule) {
    if (result_ == Result::kOk) result_ = rule();
  }

  template <class Rule>
  void applyToRows(Rule rule) {
    const RowsToCome lazy(rules_);
    apply(rule);
  }

  Result removeFixedColumns() {
    const HighsLp& model = *rules_.model;
    for (HighsInt j = 0; j < model.num_col_; j++) {
      if (rules_.colDeleted[j]) continue;
      bool fixed = false;
      if (const Result result = rules_.checkColBounds(j, &fixed); result != Result::kOk) return result;
      if (!fixed) continue;
      stack_.removedFixedCol(j, model.col_lower_[j], model.col_cost_[j], HighsEmptySlice());
      if (const Result result = rules_.removeFixedCol(j); result != Result::kOk) return result;
    }
    return rules_.checkLimits(stack_);
  }

  HighsInt size() const { return rules_.model->num_col_ - rules_.numDeletedCols + rules_.model->num_row_ - rules_.numDeletedRows; }

  // Repeats a pass for as long as it removes that share of the rows and columns.
  template <class Pass>
  void repeat(double share, Pass pass) {
    for (double before = kHighsInf; result_ == Result::kOk && size() < (1 - share) * before; pass()) before = size();
  }

  void tidy() {
    repeat(1e-4, [&] {
      applyToRows([&] { return removeFixedColumns(); });
      applyToRows([&] { return rules_.removeRowSingletons(stack_); });
      applyToRows([&] { return rules_.presolveChangedRows(stack_); });
      applyToRows([&] { return rules_.removeDoubletonEquations(stack_); });
    });
  }

  void reduce() {
    const auto allowed = [&](int rule) { return rules_.allow_rule_[rule] && rules_.model->num_col_ > rules_.numDeletedCols; };
    HighsInt count = 0;
    repeat(0.05, [&] {
      tidy();
      applyToRows([&] { return rules_.applyConflictGraphSubstitutions(stack_, count); });
      if (allowed(kPresolveRuleAggregator)) applyToRows([&] { return rules_.aggregator(stack_); });
      if (allowed(kPresolveRuleSparsify)) applyToRows([&] { return rules_.sparsify(stack_); });
      tidy();
      applyToRows([&] { return rules_.strengthenInequalities(stack_, count); });
      tidy();
      if (allowed(kPresolveRuleProbing)) apply([&] { return rules_.runProbing(stack_); });
      tidy();
    });
  }

  HPresolve rules_;
  presolve::HighsPostsolveStack& stack_;
  Result result_ = Result::kOk;
};

}  // namespace

bool vpc::presolvePrimally(HighsMipSolver& mip, HighsInt reductionLimit) { return PrimalPresolve(mip, reductionLimit).run(); }

#else

bool vpc::presolvePrimally(HighsMipSolver&, HighsInt) { return true; }

#endif
