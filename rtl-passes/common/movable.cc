#include "rtl-passes/common/movable.h"

#include "gcc-support/target/traits.h"
#include "rtl-passes/common/effects.h"
#include "rtl-passes/common/spill-slots.h"

namespace preplus {

namespace {

bool is_flags(const_rtx x) {
  return REG_P(x) && GET_MODE_CLASS(GET_MODE(x)) == MODE_CC;
}

// An assignment may clobber the flags, and no assignment may mention them.  So no
// insertion can destroy what another, made in the same round, depends on.
bool clobbers_flags(const_rtx x) {
  return GET_CODE(x) == CLOBBER && is_flags(XEXP(x, 0));
}

bool has_plain_parts(const_rtx x) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST) {
    const_rtx part = *iter;
    if (!is_plain_mode(GET_MODE(part)) || is_flags(part) ||
        (REG_P(part) && (!is_plain_register(part) || global_regs[REGNO(part)])))
      return false;
  }
  return true;
}

// A copy loses the claim that its load cannot fault, and could then throw.
bool may_throw(const rtx_insn *insn, const_rtx value) {
  return insn_could_throw_p(insn) ||
         (cfun->can_throw_non_call_exceptions && speculation_risk(value) != Risk::none);
}

} // namespace

const char *immovable_because(rtx_insn *insn, const_rtx value) {
  if (volatile_refs_p(value))
    return "it is volatile";
  if (!is_pure(value))
    return "it is an asm, names a label, or has a side effect";
  if (may_throw(insn, value))
    return "it may throw";
  if (is_opaque(insn) || find_reg_note(insn, REG_ARGS_SIZE, NULL_RTX))
    return "it is part of the frame";
  if (recog_memoized(insn) < 0 ||
      (targetm.cannot_copy_insn_p && targetm.cannot_copy_insn_p(insn)))
    return "the target cannot copy it";
  return nullptr;
}

const char *assignments_immovable_because() {
  if (crtl->profile)
    return "the call that -pg adds uses registers unseen";
  return cfun->calls_eh_return ? "a return by unwinding uses registers unseen"
                               : nullptr;
}

bool is_allocatable(const_rtx reg) {
  if (!REG_P(reg) || !is_plain_register(reg))
    return false;
  for (unsigned regno = REGNO(reg); regno < END_REGNO(reg); ++regno)
    if (fixed_regs[regno] || bitmap_bit_p(&df->regular_block_artificial_uses, regno) ||
        (frame_pointer_needed && regno == HARD_FRAME_POINTER_REGNUM))
      return false;
  return true;
}

rtx movable_set(rtx_insn *insn) {
  if (!NONJUMP_INSN_P(insn))
    return NULL_RTX;
  rtx set = PATTERN(insn);
  if (GET_CODE(set) == PARALLEL) {
    for (int i = 1; i < XVECLEN(set, 0); ++i)
      if (!clobbers_flags(XVECEXP(set, 0, i)))
        return NULL_RTX;
    set = XVECEXP(set, 0, 0);
  }
  const bool movable =
      GET_CODE(set) == SET &&
      (is_allocatable(SET_DEST(set)) || is_spill_slot(SET_DEST(set))) &&
      has_plain_parts(set) && !immovable_because(insn, SET_SRC(set));
  return movable ? set : NULL_RTX;
}

} // namespace preplus
