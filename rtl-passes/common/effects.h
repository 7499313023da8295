// What evaluating an rtx or running an insn may do, besides giving a value.

#ifndef PREPLUS_RTL_PASSES_COMMON_EFFECTS_H
#define PREPLUS_RTL_PASSES_COMMON_EFFECTS_H

#include "gcc-support/base/gcc-compat.h"

#include "core/graph/dataflow.h"

namespace preplus {

// Whether X depends on registers and memory alone, and changes nothing.
bool is_pure(const_rtx x);

// What may go wrong if a pure rtx is evaluated where the program would not have.
enum class Risk {
  none,
  // It reads memory that may not be mapped.
  address,
  // For some values of its operands it traps or raises a floating-point flag.
  value,
};
Risk speculation_risk(const_rtx x);

// Whether the result of X may depend on state that is no operand, and that any call may
// change: the rounding mode, or the thread on which it runs.
bool reads_hidden_state(const_rtx x);

// Whether X uses the floating-point unit, whose state a volatile insn may change.
bool uses_floating_point(const_rtx x);

// Whether INSN may write memory that it does not name, or order accesses to it.
bool clobbers_all_memory(const rtx_insn *insn);

// Whether INSN may not return, may unmap memory, may read or clear floating-point
// flags, or does something else that a trap must not overtake.
bool is_barrier(const rtx_insn *insn);

// Whether INSN may touch registers or the frame in ways that its pattern hides.
bool is_opaque(const rtx_insn *insn);

// The hard registers that INSN may change, in whole or in part.
HARD_REG_SET registers_written(const rtx_insn *insn);

// The hard registers that may change on the way into BB.
HARD_REG_SET registers_written_on_entry(basic_block bb);

// Whether a write to STORE may change what LOAD reads, even if the two belong to
// different iterations of a loop.  MOTION is the way that the load would pass the
// store.  Requires an AliasAnalysis.
bool may_overwrite(const_rtx store, const_rtx load, Direction motion);

class AliasAnalysis {
public:
  AliasAnalysis() { init_alias_analysis(); }
  ~AliasAnalysis() { end_alias_analysis(); }
  AliasAnalysis(const AliasAnalysis &) = delete;
  AliasAnalysis &operator=(const AliasAnalysis &) = delete;
};

// Calls VISIT with each MEM that INSN names as written or clobbered.
template <typename Visit> void for_each_store(const rtx_insn *insn, Visit visit) {
  note_stores(
      insn,
      [](rtx dest, const_rtx, void *data) {
        if (MEM_P(dest))
          (*static_cast<Visit *>(data))(dest);
      },
      &visit);
}

// Removes from X, a private copy, the claims that held only where it stood.
void forget_local_facts(rtx x);

// For the insns from FIRST to LAST, which are a copy.  The `restrict' of an inlined
// function holds within one call of it, and code and its copy may run in different
// calls with no back edge between them to say so.
void forget_inlined_restrict(rtx_insn *first, rtx_insn *last);

} // namespace preplus

#endif
