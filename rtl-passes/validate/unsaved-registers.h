// Finds writes to a register that still belongs to the caller.
//
// Liveness does not show them all: on a path that never returns, the caller's registers
// are dead, but the unwinder hands them back as they are.

#ifndef PREPLUS_RTL_PASSES_VALIDATE_UNSAVED_REGISTERS_H
#define PREPLUS_RTL_PASSES_VALIDATE_UNSAVED_REGISTERS_H

#include "rtl-passes/validate/capture.h"

namespace preplus::validate {

class UnsavedRegisters {
public:
  // MENTIONED holds those that the function had before the pass.  A register among them
  // that no prologue saves is its own, as in a register window.
  UnsavedRegisters(const Capture &function, const HARD_REG_SET &mentioned);

  // Those that some path to the start of block B has not saved, or has restored.
  const HARD_REG_SET &on_entry(BlockId b) const { return on_entry_[b]; }

  // Takes UNSAVED past INSN.  Returns whether that writes one of them, other than to
  // restore it.
  bool step(const CapturedInsn &insn, HARD_REG_SET &unsaved) const;

private:
  HARD_REG_SET watched_ = {};
  std::vector<HARD_REG_SET> on_entry_;
};

} // namespace preplus::validate

#endif
