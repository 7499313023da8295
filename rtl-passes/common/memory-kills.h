// Finds the expressions that an insn kills other than by writing a register.

#ifndef PREPLUS_RTL_PASSES_COMMON_MEMORY_KILLS_H
#define PREPLUS_RTL_PASSES_COMMON_MEMORY_KILLS_H

#include "rtl-passes/common/effects.h"
#include "rtl-passes/common/spill-slots.h"

#include "core/motion/block-scan.h"

namespace preplus {

class MemoryKills {
public:
  // MOTION is the way that the expressions move.
  MemoryKills(std::size_t exprs, Direction motion);

  // EXPR depends on the memory and the hidden state that X reads.
  void watch(ExprId expr, const_rtx x, Risk risk);

  // Tells SCAN what INSN kills and interrupts.  Requires an AliasAnalysis.
  void scan(const rtx_insn *insn, BlockScan &scan);

private:
  void scan_store(const_rtx store, BlockScan &scan);

  Direction motion_;
  std::vector<std::vector<const_rtx>> loads_;
  SlotIndex slot_readers_;
  // The expressions that read other writable memory; that read hidden state; that use
  // floating point; and whose safety depends on a value read.
  BitVector readers_;
  BitVector state_readers_;
  BitVector floating_;
  BitVector value_at_risk_;
  std::size_t queries_left_;
};

} // namespace preplus

#endif
