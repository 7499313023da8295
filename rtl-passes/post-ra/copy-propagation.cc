#include "rtl-passes/post-ra/copy-propagation.h"

#include "rtl-passes/common/available-copies.h"
#include "rtl-passes/post-ra/assignment-table.h"

namespace preplus {

namespace {

// The part of COPY's source that equals READ, a view of its destination; or null.
rtx equal_part(const Copy &copy, const_rtx read) {
  const machine_mode whole = GET_MODE(copy.source);
  const machine_mode mode = GET_MODE(read);
  const unsigned regno = REGNO(copy.source);
  if (!REG_P(read) || REG_NREGS(read) != 1)
    return NULL_RTX;
  // NOLINTNEXTLINE(misc-redundant-expression): the target decides these.
  const bool parts_are_plain = !BYTES_BIG_ENDIAN && !WORD_REGISTER_OPERATIONS;
  if (mode != whole && (paradoxical_subreg_p(mode, whole) || !parts_are_plain ||
                        !targetm.hard_regno_mode_ok(regno, mode) ||
                        !REG_CAN_CHANGE_MODE_P(regno, whole, mode) ||
                        !REG_CAN_CHANGE_MODE_P(REGNO(read), whole, mode)))
    return NULL_RTX;
  return gen_raw_REG(mode, regno);
}

// Proposes that INSN read COPY's source for its destination.  Returns whether that
// is a valid change, which the caller must then confirm or cancel.
bool propose_hard_replacement(rtx_insn *insn, const Copy &copy) {
  // A call's arguments have their registers.  A copy back is for hoisting to delete.
  rtx pattern = PATTERN(insn);
  if (DEBUG_INSN_P(insn) || CALL_P(insn) || is_opaque(insn) ||
      !has_replaceable_reads(insn) || recog_memoized(insn) < 0 ||
      (GET_CODE(pattern) == SET && REG_P(SET_SRC(pattern)) &&
       reg_overlap_mentioned_p(copy.source, SET_DEST(pattern))))
    return false;
  // Data flow takes a predicated write for a read too, in the same place.
  if (GET_CODE(pattern) == COND_EXEC && reg_set_p(copy.dest, insn))
    return false;
  df_ref use;
  FOR_EACH_INSN_USE (use, insn) {
    if (DF_REF_REGNO(use) != REGNO(copy.dest))
      continue;
    rtx *place = DF_REF_LOC(use);
    rtx part = place && !DF_REF_FLAGS_IS_SET(use, DF_REF_READ_WRITE)
                   ? equal_part(copy, *place)
                   : NULL_RTX;
    if (!part) {
      cancel_changes(0);
      return false;
    }
    validate_change(insn, place, part, true);
  }
  if (num_changes_pending() != 0 && verify_changes(0))
    return true;
  cancel_changes(0);
  return false;
}

std::vector<rtx_insn *> hot_hard_copies() {
  const FunctionGraph graph;
  const AssignmentSet table = hot_assignments(graph);
  std::vector<rtx_insn *> copies;
  for (rtx_insn *insn = get_insns(); insn; insn = NEXT_INSN(insn))
    if (const ExprId expr = table.made_by(insn);
        expr != no_id && interchangeable(table[expr].dest(), table[expr].source()))
      copies.push_back(insn);
  return copies;
}

} // namespace

bool propagate_hard_copies(PassRun &run) {
  std::set<const Copy *> admitted;
  for_each_copy_use(hot_hard_copies(), [&](rtx_insn *insn, const Copy &copy) {
    if (!propose_hard_replacement(insn, copy))
      return;
    const auto describe = [&] {
      const std::string dest = str_pattern_slim(copy.dest);
      return "propagated " + dest + "=" + str_pattern_slim(copy.source);
    };
    if (admitted.count(&copy) == 0 && !run.admit(copy.insn, describe)) {
      cancel_changes(0);
      return;
    }
    admitted.insert(&copy);
    confirm_change_group();
  });
  return !admitted.empty();
}

} // namespace preplus
