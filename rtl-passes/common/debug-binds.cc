#include "rtl-passes/common/debug-binds.h"

#include "rtl-passes/common/movable.h"
#include "rtl-passes/common/spill-slots.h"

namespace preplus {

bool mentions(const_rtx x, const_rtx location) {
  if (REG_P(location))
    return reg_overlap_mentioned_p(location, x);
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST)
    if (MEM_P(*iter) && may_touch_slot(*iter, location))
      return true;
  return false;
}

void rebind(rtx_insn *insn, const_rtx location, rtx value) {
  if (!DEBUG_BIND_INSN_P(insn) || !mentions(INSN_VAR_LOCATION_LOC(insn), location))
    return;
  rtx &bound = INSN_VAR_LOCATION_LOC(insn);
  // A hard register or a slot may also be read in another mode, or in part.
  const bool fits = value && (is_pseudo(location) || rtx_equal_p(bound, location));
  bound =
      fits ? simplify_replace_rtx(bound, location, value) : gen_rtx_UNKNOWN_VAR_LOC();
  df_insn_rescan(insn);
}

void rebind(rtx_insn *first, rtx_insn *last, const_rtx location, rtx value) {
  if (MAY_HAVE_DEBUG_BIND_INSNS)
    for (rtx_insn *insn = first; insn != NEXT_INSN(last); insn = NEXT_INSN(insn))
      rebind(insn, location, value);
}

std::vector<rtx_insn *> debug_uses_of(const_rtx reg) {
  std::vector<rtx_insn *> binds;
  for (df_ref use = DF_REG_USE_CHAIN(REGNO(reg)); use; use = DF_REF_NEXT_REG(use))
    if (!DF_REF_IS_ARTIFICIAL(use) && DEBUG_BIND_INSN_P(DF_REF_INSN(use)))
      binds.push_back(DF_REF_INSN(use));
  return binds;
}

void keep_for_debugger(rtx_insn *insn, const_rtx set) {
  rtx dest = SET_DEST(set);
  std::vector<rtx_insn *> binds;
  if (DF_REG_DEF_COUNT(REGNO(dest)) == 1)
    binds = debug_uses_of(dest);
  else
    for (rtx_insn *next = insn; next != BB_END(BLOCK_FOR_INSN(insn));)
      if (next = NEXT_INSN(next);
          DEBUG_BIND_INSN_P(next) && reg_mentioned_p(dest, PATTERN(next)))
        binds.push_back(next);
  if (binds.empty())
    return;
  rtx temporary = make_debug_expr_from_rtl(dest);
  emit_debug_insn_before(
      gen_rtx_VAR_LOCATION(GET_MODE(dest), DEBUG_EXPR_TREE_DECL(temporary),
                           copy_rtx(SET_SRC(set)), VAR_INIT_STATUS_INITIALIZED),
      insn);
  for (rtx_insn *bind : binds)
    rebind(bind, dest, temporary);
}

} // namespace preplus
