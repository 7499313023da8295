// The stack slots that hold registers.  Their addresses never escape, so far more is
// known of them than of other memory.

#ifndef PREPLUS_RTL_PASSES_COMMON_SPILL_SLOTS_H
#define PREPLUS_RTL_PASSES_COMMON_SPILL_SLOTS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Whether X is a spill slot at a constant offset from the stack or frame pointer.
bool is_spill_slot(const_rtx x);

// Whether MEM may share a byte with SLOT.  The stack pointer and the frame pointer
// must each have one value in both.
bool may_touch_slot(const_rtx mem, const_rtx slot);

// Whether INSN may read any slot.  This is quick, and false for most insns.
bool may_read_slots(const rtx_insn *insn);

// Whether such an insn may read SLOT, or move the pointer that locates it.
bool may_read_slot(const rtx_insn *insn, const_rtx slot);

// Numbered slots by offset, so that an access is compared with its neighbours alone.
class SlotIndex {
public:
  void add(const_rtx slot, std::uint32_t number);
  bool empty() const { return slots_.empty(); }

  // The numbers of all slots for which may_read_slot may hold of INSN, or that INSN
  // may write.  There may be others, and repeats.
  std::vector<std::uint32_t> near(const rtx_insn *insn) const;

  // Likewise, of all slots for which may_touch_slot may hold of MEM.
  std::vector<std::uint32_t> near_memory(const_rtx mem) const;

private:
  // Keyed by base register and offset.
  using Slots = std::multimap<std::pair<unsigned, HOST_WIDE_INT>, std::uint32_t>;
  using Range = std::pair<Slots::const_iterator, Slots::const_iterator>;

  // These two require a slot.
  std::optional<unsigned> common_base() const;
  Range range_near(const_rtx mem) const;

  static void collect(Range range, std::vector<std::uint32_t> &numbers);

  Slots slots_;
  HOST_WIDE_INT widest_ = 0;
};

} // namespace preplus

#endif
