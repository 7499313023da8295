#include "rtl-passes/common/assignments.h"

#include "gcc-support/target/traits.h"
#include "gcc-support/cost/cost-model.h"
#include "gcc-support/trials/trials.h"
#include "rtl-passes/post-ra/free-registers.h"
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

bool has_movable_parts(const_rtx x) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST) {
    const_rtx part = *iter;
    if (!is_plain_mode(GET_MODE(part)) || is_flags(part) ||
        (REG_P(part) && (!is_plain_register(part) || global_regs[REGNO(part)])))
      return false;
  }
  return true;
}

bool same_value(const_rtx a, const_rtx b) {
  return is_spill_slot(a) && is_spill_slot(b) ? rtx_equal_p(a, b)
                                              : exp_equiv_p(a, b, 0, true);
}

bool is_location(const_rtx x) { return REG_P(x) || is_spill_slot(x); }

} // namespace

// The call that -pg adds, and a return by unwinding, use registers unseen.
bool may_move_assignments(function *fun) {
  return auto_applies() && !crtl->profile && !fun->calls_eh_return;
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
  if (GET_CODE(set) != SET ||
      !(is_allocatable(SET_DEST(set)) || is_spill_slot(SET_DEST(set))) ||
      !is_pure(SET_SRC(set)) || !has_movable_parts(set) || is_opaque(insn) ||
      insn_could_throw_p(insn) || find_reg_note(insn, REG_ARGS_SIZE, NULL_RTX) ||
      (targetm.cannot_copy_insn_p && targetm.cannot_copy_insn_p(insn)))
    return NULL_RTX;
  return recog_memoized(insn) >= 0 ? set : NULL_RTX;
}

AssignmentTable::AssignmentTable(const FunctionGraph &graph, Identity identity)
    : identity_(identity), made_by_(get_max_uid(), no_id) {
  basic_block bb;
  for (const bool hot : {true, false})
    FOR_EACH_BB_FN (bb, cfun)
      if ((graph.count(bb) >= hot_count()) == hot)
        scan(bb, hot);
}

void AssignmentTable::scan(basic_block bb, bool hot) {
  std::set<ExprId> seen;
  rtx_insn *insn;
  FOR_BB_INSNS (bb, insn) {
    rtx set = movable_set(insn);
    if (!set || (!has_destinations() &&
                 (REG_P(SET_SRC(set)) || !has_local_users_only(insn, SET_DEST(set)))))
      continue;
    ExprId expr = find(SET_DEST(set), SET_SRC(set));
    if (expr == no_id && hot)
      expr = add(insn, set);
    if (has_destinations() || seen.insert(expr).second)
      made_by_[INSN_UID(insn)] = expr;
  }
}

unsigned AssignmentTable::hash_of(const_rtx dest, const_rtx source) const {
  int unhashable = 0;
  const auto hash = [&](const_rtx x) {
    return hash_rtx(x, GET_MODE(dest), &unhashable, nullptr, false);
  };
  return iterative_hash_hashval_t(has_destinations() ? hash(dest) : 0, hash(source));
}

ExprId AssignmentTable::converse_of(rtx_insn *insn) const {
  rtx set = PATTERN(insn);
  if (!has_destinations() || GET_CODE(set) != SET || !is_location(SET_DEST(set)) ||
      !is_location(SET_SRC(set)))
    return no_id;
  // On such targets a narrow move has a hidden effect on the rest of the register.
  if (WORD_REGISTER_OPERATIONS &&
      maybe_lt(GET_MODE_SIZE(GET_MODE(SET_DEST(set))), UNITS_PER_WORD))
    return no_id;
  return find(SET_SRC(set), SET_DEST(set));
}

ExprId AssignmentTable::find(const_rtx dest, const_rtx source) const {
  const auto [first, last] = by_hash_.equal_range(hash_of(dest, source));
  for (auto entry = first; entry != last; ++entry) {
    const Assignment &known = assignments_[entry->second];
    const bool same_dest = has_destinations()
                               ? rtx_equal_p(known.dest, dest)
                               : GET_MODE(known.dest) == GET_MODE(dest) &&
                                     interchangeable(known.dest, dest);
    if (same_dest && same_value(known.source, source))
      return entry->second;
  }
  return no_id;
}

ExprId AssignmentTable::add(rtx_insn *insn, rtx set) {
  rtx dest = SET_DEST(set);
  rtx source = SET_SRC(set);
  const bool repeatable = !reg_overlap_mentioned_p(dest, source);
  const auto expr = static_cast<ExprId>(assignments_.size());
  assignments_.push_back({dest, source, insn, speculation_risk(source), repeatable});
  // An update, such as a += b, is never the same as another.
  if (repeatable)
    by_hash_.emplace(hash_of(dest, source), expr);
  return expr;
}

} // namespace preplus
