// RTL in the terms of a unit table.

#ifndef PREPLUS_GCC_SUPPORT_TARGET_BLOCK_SCHEDULE_H
#define PREPLUS_GCC_SUPPORT_TARGET_BLOCK_SCHEDULE_H

#include "gcc-support/base/gcc-compat.h"

#include "core/machines/schedule.h"

namespace preplus {

// The table that `machine' names, or else the target's.
const UnitTable &unit_table();

// The class of the slowest thing that INSN does.
OpClass operation_class(const rtx_insn *insn);

// The insns of BB that take an issue slot.
std::vector<const rtx_insn *> issued_insns(basic_block bb);

// A list schedule of one block on unit_table().  It works before and after register
// allocation, and needs no data flow.  Registers are taken to be renamed, memory
// accesses stay in order with stores, and nothing passes a call or the final jump.
class BlockSchedule {
public:
  // With null, the block that splitting an edge would make.
  explicit BlockSchedule(basic_block bb);
  // Of a block that would hold INSNS.
  explicit BlockSchedule(std::vector<const rtx_insn *> insns);

  Schedule &slots() { return slots_; }
  const Schedule &slots() const { return slots_; }

  // Where an operation that reads X may issue, if it is added at the block's end.
  Window after_writes_to(const_rtx x) const;
  // Where the assignment SET may issue, if it is added at the block's start.
  Window before_uses_of(const_rtx set) const;

private:
  Operations collect() const;

  // By operation number.
  std::vector<const rtx_insn *> insns_;
  Schedule slots_;
};

} // namespace preplus

#endif
