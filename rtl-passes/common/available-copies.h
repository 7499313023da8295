// Finds the reads of a register that a copy has made equal to another.

#ifndef PREPLUS_RTL_PASSES_COMMON_AVAILABLE_COPIES_H
#define PREPLUS_RTL_PASSES_COMMON_AVAILABLE_COPIES_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

struct Copy {
  rtx dest;
  rtx source;
  // The first insn that makes it.
  rtx_insn *insn;
};

// Calls VISIT for each insn, debug insns included, that reads the destination of one
// of COPIES where that copy holds on every path.  VISIT may replace what the insn
// reads.  Members of COPIES that do not copy one whole register are ignored.
void for_each_copy_use(const std::vector<rtx_insn *> &copies,
                       const std::function<void(rtx_insn *, const Copy &)> &visit);

// An asm may tie its operands together, and an auto-increment writes what it reads.
inline bool has_replaceable_reads(rtx_insn *insn) {
  return asm_noperands(PATTERN(insn)) < 0 && !find_reg_note(insn, REG_INC, NULL_RTX);
}

} // namespace preplus

#endif
