#include "rtl-passes/validate/unsaved-registers.h"

#include "gcc-support/target/traits.h"

namespace preplus::validate {

namespace {

// The registers that PATTERN copies to another place.
HARD_REG_SET copied_by(const_rtx pattern) {
  HARD_REG_SET copied = {};
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, pattern, NONCONST)
    if (GET_CODE(*iter) == SET)
      find_all_hard_regs(SET_SRC(*iter), &copied);
  return copied;
}

HARD_REG_SET written_by(const_rtx pattern) {
  HARD_REG_SET written = {};
  note_pattern_stores(pattern, record_hard_reg_sets, &written);
  return written;
}

} // namespace

UnsavedRegisters::UnsavedRegisters(const Capture &function,
                                   const HARD_REG_SET &mentioned)
    : on_entry_(function.blocks.size()) {
  HARD_REG_SET saved = {};
  // What each block saves, and what it restores.
  std::vector<std::vector<const CapturedInsn *>> frame_code(function.blocks.size());
  for (BlockId b = 0; b < function.blocks.size(); ++b)
    for (const CapturedInsn &each : function.insns_of(b))
      if (prologue_epilogue_contains(each.insn)) {
        frame_code[b].push_back(&each);
        if (prologue_contains(each.insn))
          saved |= copied_by(each.pattern);
      }
  for (unsigned regno = 0; regno < FIRST_PSEUDO_REGISTER; ++regno)
    if ((!crtl->abi->clobbers_full_reg_p(regno) || is_link_register(regno)) &&
        !fixed_regs[regno] &&
        (TEST_HARD_REG_BIT(saved, regno) || !TEST_HARD_REG_BIT(mentioned, regno)))
      SET_HARD_REG_BIT(watched_, regno);

  on_entry_[ENTRY_BLOCK] = watched_;
  for (std::vector<BlockId> work = {ENTRY_BLOCK}; !work.empty();) {
    const BlockId b = work.back();
    work.pop_back();
    HARD_REG_SET unsaved = on_entry_[b];
    for (const CapturedInsn *each : frame_code[b])
      step(*each, unsaved);
    for (const BlockId next : function.blocks[b].successors)
      if (!hard_reg_set_subset_p(unsaved, on_entry_[next])) {
        on_entry_[next] |= unsaved;
        work.push_back(next);
      }
  }
}

bool UnsavedRegisters::step(const CapturedInsn &insn, HARD_REG_SET &unsaved) const {
  if (prologue_contains(insn.insn))
    unsaved &= ~copied_by(insn.pattern);
  else if (epilogue_contains(insn.insn))
    unsaved |= written_by(insn.pattern) & watched_;
  else
    return hard_reg_set_intersect_p(written_by(insn.pattern), unsaved);
  return false;
}

} // namespace preplus::validate
