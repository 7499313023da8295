// Which assignments of a set each insn gets in the way of.

#ifndef PREPLUS_RTL_PASSES_COMMON_INTERFERENCE_H
#define PREPLUS_RTL_PASSES_COMMON_INTERFERENCE_H

#include "rtl-passes/common/assignments.h"

namespace preplus {

// For each register, some assignments.  Many mention each hard register, and few each
// pseudo.
class RegisterIndex {
public:
  explicit RegisterIndex(std::size_t exprs) : exprs_(exprs) {}

  // Lists EXPR for each register in X.
  void add(const_rtx x, ExprId expr);

  // Calls VISIT with a BitVector of REGNO's assignments, or with each as an ExprId.
  template <typename Visit> void visit(unsigned regno, Visit visit) const {
    if (HARD_REGISTER_NUM_P(regno)) {
      if (TEST_HARD_REG_BIT(used_, regno))
        visit(by_hard_register_[regno]);
    } else if (const auto found = by_pseudo_.find(regno); found != by_pseudo_.end()) {
      for (const ExprId expr : found->second)
        visit(expr);
    }
  }

  const HARD_REG_SET &hard_registers() const { return used_; }

private:
  std::size_t exprs_;
  HARD_REG_SET used_ = {};
  std::array<BitVector, FIRST_PSEUDO_REGISTER> by_hard_register_;
  std::unordered_map<unsigned, std::vector<ExprId>> by_pseudo_;
};

// Requires up-to-date liveness.
class Interference {
public:
  // MOTION is the way that the assignments move.
  Interference(const FunctionGraph &graph, const AssignmentSet &assignments,
               Direction motion);

  const BitVector &everything() const { return everything_; }
  // Those that are not safe to speculate.
  const BitVector &risky() const { return risky_; }
  const BitVector &updates() const { return updates_; }

  // Kills the assignments whose two sides INSN, or the way into BB, may make unequal.
  void scan_writes(rtx_insn *insn, BlockScan &scan);
  void scan_entry(basic_block bb, BlockScan &scan) const;

  // Calls VISIT, as RegisterIndex does, with those whose destination INSN may read.
  template <typename Visit> void visit_reads(rtx_insn *insn, Visit visit) const {
    df_ref use;
    FOR_EACH_INSN_USE (use, insn)
      assigning_.visit(DF_REF_REGNO(use), visit);
    for (const ExprId expr : spills_read(insn))
      visit(expr);
  }

  // For each block, the assignments whose destination is live on entry.
  BitMatrix live_destinations() const;

private:
  void index(ExprId expr);
  void write(unsigned regno, BlockScan &scan) const;
  void write(HARD_REG_SET regs, BlockScan &scan) const;
  std::vector<ExprId> spills_read(rtx_insn *insn) const;
  BitMatrix live_spills() const;

  const FunctionGraph &graph_;
  const AssignmentSet &assignments_;
  std::optional<AliasAnalysis> aliases_;
  MemoryKills memory_;
  RegisterIndex mentioning_;
  RegisterIndex assigning_;
  SlotIndex spills_;
  BitVector everything_;
  BitVector risky_;
  BitVector updates_;
};

// Adds to ROW of MATRIX what RegisterIndex::visit gives it.
struct AddToRow {
  BitMatrix &matrix;
  std::size_t row;

  void operator()(ExprId expr) const { matrix.set(row, expr); }
  void operator()(const BitVector &exprs) const {
    for (std::size_t w = 0; w < exprs.words(); ++w)
      matrix[row][w] |= exprs[w];
  }
};

} // namespace preplus

#endif
