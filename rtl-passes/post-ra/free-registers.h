// Finds a hard register that a set of blocks does not use, to keep a value in.

#ifndef PREPLUS_RTL_PASSES_POST_RA_FREE_REGISTERS_H
#define PREPLUS_RTL_PASSES_POST_RA_FREE_REGISTERS_H

#include "gcc-support/base/gcc-compat.h"

#include "core/base/basics.h"

namespace preplus {

class FreeRegisters {
public:
  // Requires up-to-date liveness, and the prologue and epilogue in place.
  FreeRegisters();

  // A register that can stand in for LIKE throughout BLOCKS, or null.
  rtx find(const_rtx like, Span<BlockId> blocks) const;
  void claim(const_rtx reg, Span<BlockId> blocks);

private:
  std::vector<HARD_REG_SET> used_;
};

} // namespace preplus

#endif
