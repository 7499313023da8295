#include "rtl-passes/common/assignments.h"

namespace preplus {

namespace {

// One address names different slots as the stack pointer moves, and the scheduler tells
// slots apart by the offset that a copy would bring along.
bool same_location(const_rtx a, const_rtx b) {
  return rtx_equal_p(a, b) &&
         (!MEM_P(a) ||
          (MEM_OFFSET_KNOWN_P(a) == MEM_OFFSET_KNOWN_P(b) &&
           (!MEM_OFFSET_KNOWN_P(a) || known_eq(MEM_OFFSET(a), MEM_OFFSET(b)))));
}

bool same_value(const_rtx a, const_rtx b) {
  return is_spill_slot(a) && is_spill_slot(b) ? same_location(a, b)
                                              : exp_equiv_p(a, b, 0, true);
}

} // namespace

unsigned AssignmentSet::hash_of(const_rtx dest, const_rtx source) const {
  int unhashable = 0;
  const auto hash = [&](const_rtx x) {
    return hash_rtx(x, GET_MODE(dest), &unhashable, nullptr, false);
  };
  return iterative_hash_hashval_t(has_destinations_ ? hash(dest) : 0, hash(source));
}

ExprId AssignmentSet::find(const_rtx dest, const_rtx source,
                           bool (*fits)(const_rtx, const_rtx)) const {
  const auto [first, last] = by_hash_.equal_range(hash_of(dest, source));
  for (auto entry = first; entry != last; ++entry) {
    const Assignment &known = assignments_[entry->second];
    if ((fits ? fits : same_location)(known.dest(), dest) &&
        same_value(known.source(), source))
      return entry->second;
  }
  return no_id;
}

ExprId AssignmentSet::add(rtx_insn *insn, rtx set) {
  const auto expr = static_cast<ExprId>(assignments_.size());
  if (!assignments_.emplace_back(insn, set).is_update)
    by_hash_.emplace(hash_of(SET_DEST(set), SET_SRC(set)), expr);
  return expr;
}

} // namespace preplus
