#include "rtl-passes/post-ra/free-registers.h"

#include "rtl-passes/post-ra/assignment-table.h"
#include "gcc-support/target/traits.h"

namespace preplus {

namespace {

// Whether the prologue has saved REGNO on every path.  The caller of a path that has
// not gets it back as it is, from the unwinder if not by a return.
bool is_saved_throughout(unsigned regno) {
  return df_regs_ever_live_p(regno) && !crtl->shrink_wrapped &&
         !crtl->shrink_wrapped_separate;
}

// Whether the function may write REGNO without saving anything more.
bool may_take(unsigned regno, unsigned in_place_of) {
  const bool is_scratch =
      crtl->abi->clobbers_full_reg_p(regno) && !is_link_register(regno);
  return (is_scratch || is_saved_throughout(regno)) &&
         may_rename_register(in_place_of, regno);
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

} // namespace preplus
