#include "rtl-passes/common/copy-propagation.h"

#include "gcc-support/report/remarks.h"
#include "gcc-support/base/settings.h"
#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/common/assignments.h"
#include "rtl-passes/common/available-copies.h"

namespace preplus {

namespace {

// An asm may tie its operands together, and an auto-increment writes what it reads.
bool has_replaceable_reads(rtx_insn *insn) {
  return asm_noperands(PATTERN(insn)) < 0 && !find_reg_note(insn, REG_INC, NULL_RTX);
}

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
  const AssignmentTable table(graph);
  std::vector<rtx_insn *> copies;
  for (rtx_insn *insn = get_insns(); insn; insn = NEXT_INSN(insn))
    if (const ExprId expr = table.made_by(insn);
        expr != no_id && interchangeable(table[expr].dest, table[expr].source))
      copies.push_back(insn);
  return copies;
}

} // namespace

void propagate_copies(const std::vector<rtx_insn *> &copies, bitmap gained_users) {
  for_each_copy_user(copies, [&](rtx_insn *insn, const Copy &copy) {
    if (DEBUG_BIND_INSN_P(insn)) {
      rtx &location = INSN_VAR_LOCATION_LOC(insn);
      location = simplify_replace_rtx(location, copy.dest, copy.source);
      df_insn_rescan(insn);
    } else if (has_replaceable_reads(insn)) {
      validate_replace_src_group(copy.dest, copy.source, insn);
      if (num_changes_pending() != 0 && apply_change_group())
        bitmap_set_bit(gained_users, REGNO(copy.source));
    }
  });
}

std::size_t propagate_hard_copies(const char *pass) {
  std::set<const Copy *> admitted;
  for_each_copy_user(hot_hard_copies(), [&](rtx_insn *insn, const Copy &copy) {
    if (!propose_hard_replacement(insn, copy))
      return;
    if (admitted.count(&copy) == 0) {
      if (!admit_transformation()) {
        cancel_changes(0);
        return;
      }
      admitted.insert(&copy);
      if (remarks_wanted()) {
        const std::string dest = str_pattern_slim(copy.dest);
        remark_transformation(copy.insn, pass,
                              "propagated " + dest + "=" +
                                  str_pattern_slim(copy.source));
      }
    }
    confirm_change_group();
  });
  return admitted.size();
}

} // namespace preplus
