#include "rtl-passes/post-ra/assignment-table.h"

#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/common/movable.h"

namespace preplus {

namespace {

bool is_location(const_rtx x) { return REG_P(x) || is_spill_slot(x); }

// Whether the register that INSN sets is only read, and only in the rest of its block,
// so that copy propagation can give all its uses another.
bool has_local_uses_only(rtx_insn *insn, const_rtx reg) {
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

bool holds_the_same(const_rtx a, const_rtx b) {
  return GET_MODE(a) == GET_MODE(b) && interchangeable(a, b);
}

void scan(basic_block bb, bool hot, AssignmentSet &found) {
  const bool whole = found.has_destinations();
  std::set<ExprId> seen;
  rtx_insn *insn;
  FOR_BB_INSNS (bb, insn) {
    rtx set = movable_set(insn);
    if (!set ||
        (!whole && (REG_P(SET_SRC(set)) || !has_local_uses_only(insn, SET_DEST(set)))))
      continue;
    ExprId expr =
        found.find(SET_DEST(set), SET_SRC(set), whole ? nullptr : holds_the_same);
    if (expr == no_id && hot)
      expr = found.add(insn, set);
    if (whole || seen.insert(expr).second)
      found.add_occurrence(insn, expr);
  }
}

AssignmentSet collect(const FunctionGraph &graph, bool destinations) {
  AssignmentSet found(destinations);
  basic_block bb;
  for (const bool hot : {true, false})
    FOR_EACH_BB_FN (bb, cfun)
      if ((graph.count(bb) >= hot_count()) == hot)
        scan(bb, hot, found);
  return found;
}

} // namespace

bool interchangeable(const_rtx a, const_rtx b) {
  const auto traits = [](const_rtx reg) {
    const unsigned regno = REGNO(reg);
    return std::make_tuple(
        ira_pressure_class_translate[REGNO_REG_CLASS(regno)],
        regno_ok_for_base_p(regno, word_mode, ADDR_SPACE_GENERIC, MEM, SCRATCH),
        bool(REGNO_OK_FOR_INDEX_P(regno)));
  };
  return is_allocatable(a) && is_allocatable(b) && traits(a) == traits(b);
}

AssignmentSet hot_assignments(const FunctionGraph &graph) {
  return collect(graph, true);
}

AssignmentSet hot_values(const FunctionGraph &graph) { return collect(graph, false); }

ExprId converse_of(rtx_insn *insn, const AssignmentSet &assignments) {
  rtx set = PATTERN(insn);
  if (!assignments.has_destinations() || GET_CODE(set) != SET ||
      !is_location(SET_DEST(set)) || !is_location(SET_SRC(set)))
    return no_id;
  // On such targets a narrow move has a hidden effect on the rest of the register.
  if (WORD_REGISTER_OPERATIONS &&
      maybe_lt(GET_MODE_SIZE(GET_MODE(SET_DEST(set))), UNITS_PER_WORD))
    return no_id;
  return assignments.find(SET_SRC(set), SET_DEST(set));
}

} // namespace preplus
