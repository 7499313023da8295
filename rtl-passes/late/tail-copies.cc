#include "rtl-passes/late/tail-copies.h"

#include "gcc-support/cost/code-cost.h"
#include "rtl-passes/common/effects.h"

namespace preplus {

std::optional<int> copyable_bytes(basic_block bb) {
  int bytes = 0;
  rtx_insn *insn;
  FOR_BB_INSNS (bb, insn) {
    if (!NONDEBUG_INSN_P(insn))
      continue;
    if (CALL_P(insn) || asm_noperands(PATTERN(insn)) >= 0 ||
        GET_CODE(PATTERN(insn)) == ASM_INPUT || can_throw_internal(insn) ||
        (targetm.cannot_copy_insn_p && targetm.cannot_copy_insn_p(insn)))
      return std::nullopt;
    if (!JUMP_P(insn))
      bytes += bytes_of(insn);
  }
  return bytes;
}

bool ends_in_branch(basic_block bb) {
  return EDGE_COUNT(bb->succs) == 2 && any_condjump_p(BB_END(bb)) &&
         onlyjump_p(BB_END(bb));
}

edge other_edge(edge e) { return EDGE_SUCC(e->src, EDGE_SUCC(e->src, 0) == e ? 1 : 0); }

rtx branch_along(edge e) {
  rtx_insn *original = BB_END(e->src);
  if (e->dest == EXIT_BLOCK_PTR_FOR_FN(cfun) ||
      other_edge(e)->dest == EXIT_BLOCK_PTR_FOR_FN(cfun))
    return NULL_RTX;
  if (!(e->flags & EDGE_FALLTHRU))
    return copy_insn(PATTERN(original));
  // Inverted in place, where the definition of the condition is in sight, and put back.
  rtx pattern = NULL_RTX;
  if (invert_jump_1(as_a<rtx_jump_insn *>(original), JUMP_LABEL(original)) &&
      verify_changes(0))
    pattern = copy_insn(PATTERN(original));
  cancel_changes(0);
  return pattern;
}

void copy_body(basic_block bb, rtx_insn *after) {
  rtx_insn *last = JUMP_P(BB_END(bb)) ? PREV_INSN(BB_END(bb)) : BB_END(bb);
  rtx_insn *end_of_function = get_last_insn();
  rtx_insn *copy = duplicate_insn_chain(BB_HEAD(bb), last, nullptr, nullptr);
  if (!copy || get_last_insn() == end_of_function)
    return;
  forget_inlined_restrict(copy, get_last_insn());
  reorder_insns(copy, get_last_insn(), after);
}

rtx_jump_insn *emit_branch(rtx pattern, rtx_insn *model, basic_block target,
                           profile_probability taken, rtx_insn *after) {
  rtx_jump_insn *copy =
      emit_jump_insn_after_setloc(pattern, after, INSN_LOCATION(model));
  JUMP_LABEL(copy) = JUMP_LABEL(model);
  ++LABEL_NUSES(JUMP_LABEL(copy));
  const bool redirected = redirect_jump(copy, block_label(target), 0);
  gcc_assert(redirected);
  if (taken.initialized_p())
    add_reg_br_prob_note(copy, taken);
  return copy;
}

void delete_barriers_after(rtx_insn *end_of_block) {
  for (rtx_insn *insn = NEXT_INSN(end_of_block), *next;
       insn && !LABEL_P(insn) && !NOTE_INSN_BASIC_BLOCK_P(insn); insn = next) {
    next = NEXT_INSN(insn);
    if (BARRIER_P(insn))
      delete_insn(insn);
  }
}

} // namespace preplus
