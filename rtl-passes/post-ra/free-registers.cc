#include "rtl-passes/post-ra/free-registers.h"

#include "rtl-passes/common/assignments.h"

namespace preplus {

namespace {

// Whether the prologue has saved REGNO on every path.  The caller of a path that has
// not gets it back as it is, from the unwinder if not by a return.
bool is_saved_throughout(unsigned regno) {
  return df_regs_ever_live_p(regno) && !crtl->shrink_wrapped &&
         !crtl->shrink_wrapped_separate;
}

// Whether the function may write REGNO without saving anything more.
bool may_take(unsigned regno, [[maybe_unused]] unsigned in_place_of) {
#ifdef HARD_REGNO_RENAME_OK
  if (!HARD_REGNO_RENAME_OK(in_place_of, regno))
    return false;
#endif
  return (crtl->abi->clobbers_full_reg_p(regno) || is_saved_throughout(regno)) &&
         targetm.hard_regno_scratch_ok(regno);
}

} // namespace

FreeRegisters::FreeRegisters() : used_(last_basic_block_for_fn(cfun)) {
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun) {
    HARD_REG_SET &used = used_[bb->index];
    REG_SET_TO_HARD_REG_SET(used, DF_LR_IN(bb));
    used |= registers_written_on_entry(bb);
    rtx_insn *insn;
    FOR_BB_INSNS (bb, insn)
      if (NONDEBUG_INSN_P(insn))
        used |= registers_written(insn);
  }
}

rtx FreeRegisters::find(const_rtx like, Span<BlockId> blocks) const {
  HARD_REG_SET used = {};
  for (const BlockId b : blocks)
    used |= used_[b];
  const machine_mode mode = GET_MODE(like);
  for (unsigned regno = 0; regno < FIRST_PSEUDO_REGISTER; ++regno) {
    if (TEST_HARD_REG_BIT(used, regno) || !targetm.hard_regno_mode_ok(regno, mode) ||
        hard_regno_nregs(regno, mode) != 1 || !may_take(regno, REGNO(like)))
      continue;
    if (rtx reg = gen_raw_REG(mode, regno); interchangeable(reg, like))
      return reg;
  }
  return NULL_RTX;
}

void FreeRegisters::claim(const_rtx reg, Span<BlockId> blocks) {
  df_set_regs_ever_live(REGNO(reg), true);
  for (const BlockId b : blocks)
    SET_HARD_REG_BIT(used_[b], REGNO(reg));
}

bool has_local_users_only(rtx_insn *insn, const_rtx reg) {
  if (!REG_P(reg) || REG_NREGS(reg) != 1)
    return false;
  basic_block bb = BLOCK_FOR_INSN(insn);
  while (insn != BB_END(bb)) {
    insn = NEXT_INSN(insn);
    if (!NONDEBUG_INSN_P(insn))
      continue;
    const bool writes = TEST_HARD_REG_BIT(registers_written(insn), REGNO(reg));
    if (df_reg_used(insn, const_cast<rtx>(reg)) && (writes || CALL_P(insn)))
      return false;
    if (writes || find_regno_note(insn, REG_DEAD, REGNO(reg)))
      return true;
  }
  return false;
}

} // namespace preplus
