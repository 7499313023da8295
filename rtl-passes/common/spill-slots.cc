#include "rtl-passes/common/spill-slots.h"

namespace preplus {

namespace {

bool is_frame_base(const_rtx x) {
  return REG_P(x) && (REGNO(x) == STACK_POINTER_REGNUM ||
                      (frame_pointer_needed && REGNO(x) == HARD_FRAME_POINTER_REGNUM));
}

bool mentions_frame_base(const_rtx x) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST)
    if (is_frame_base(*iter))
      return true;
  return false;
}

bool has_spill_attributes(const_rtx mem) {
  return MEM_EXPR(mem) && MEM_EXPR(mem) == get_spill_slot_decl(false);
}

bool may_be_in_slot(const_rtx mem) {
  if (MEM_EXPR(mem))
    return has_spill_attributes(mem);
  // Where GCC has dropped the attributes of a slot, its address still tells.
  return GET_MODE(mem) == BLKmode || mentions_frame_base(XEXP(mem, 0));
}

bool reads_slot(const_rtx x, const_rtx slot) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST) {
    const_rtx part = *iter;
    if (GET_CODE(part) == SET && is_spill_slot(SET_DEST(part))) {
      if (reads_slot(SET_SRC(part), slot))
        return true;
      iter.skip_subrtxes();
    } else if (MEM_P(part) && may_touch_slot(part, slot)) {
      return true;
    }
  }
  return false;
}

} // namespace

bool is_spill_slot(const_rtx x) {
  poly_int64 offset;
  return reload_completed && MEM_P(x) && has_spill_attributes(x) &&
         !MEM_VOLATILE_P(x) && GET_MODE(x) != BLKmode &&
         is_frame_base(strip_offset(XEXP(x, 0), &offset));
}

bool may_touch_slot(const_rtx mem, const_rtx slot) {
  if (!may_be_in_slot(mem))
    return false;
  poly_int64 offset;
  poly_int64 slot_offset;
  return !rtx_equal_p(strip_offset(XEXP(mem, 0), &offset),
                      strip_offset(XEXP(slot, 0), &slot_offset)) ||
         GET_MODE(mem) == BLKmode ||
         ranges_maybe_overlap_p(offset, GET_MODE_SIZE(GET_MODE(mem)), slot_offset,
                                GET_MODE_SIZE(GET_MODE(slot)));
}

bool may_read_slots(const rtx_insn *insn) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, PATTERN(insn), NONCONST)
    if (is_frame_base(*iter) ||
        (MEM_P(*iter) && (has_spill_attributes(*iter) || GET_MODE(*iter) == BLKmode)))
      return !epilogue_contains(insn);
  return false;
}

bool may_read_slot(const rtx_insn *insn, const_rtx slot) {
  if (reads_slot(PATTERN(insn), slot))
    return true;
  poly_int64 offset;
  const unsigned base = REGNO(strip_offset(XEXP(slot, 0), &offset));
  df_ref def;
  FOR_EACH_INSN_DEF (def, insn)
    if (DF_REF_REGNO(def) == base)
      return true;
  return false;
}

void SlotIndex::add(const_rtx slot, std::uint32_t number) {
  poly_int64 offset;
  const_rtx base = strip_offset(XEXP(slot, 0), &offset);
  // An offset that varies with the vector length could be anywhere.
  const unsigned key = offset.is_constant() ? REGNO(base) : INVALID_REGNUM;
  slots_.emplace(std::make_pair(key, offset.coeffs[0]), number);
  widest_ = std::max<HOST_WIDE_INT>(widest_, GET_MODE_SIZE(GET_MODE(slot)).coeffs[0]);
}

std::optional<unsigned> SlotIndex::common_base() const {
  const unsigned base = slots_.begin()->first.first;
  if (base != slots_.rbegin()->first.first || base == INVALID_REGNUM)
    return std::nullopt;
  return base;
}

SlotIndex::Range SlotIndex::range_near(const_rtx mem) const {
  if (!may_be_in_slot(mem))
    return {slots_.end(), slots_.end()};
  poly_int64 offset;
  const_rtx start = strip_offset(XEXP(mem, 0), &offset);
  const poly_int64 size = GET_MODE_SIZE(GET_MODE(mem));
  if (!REG_P(start) || REGNO(start) != common_base() || GET_MODE(mem) == BLKmode ||
      !offset.is_constant() || !size.is_constant())
    return {slots_.begin(), slots_.end()};
  return {slots_.upper_bound({REGNO(start), offset.coeffs[0] - widest_}),
          slots_.lower_bound({REGNO(start), offset.coeffs[0] + size.coeffs[0]})};
}

void SlotIndex::collect(Range range, std::vector<std::uint32_t> &numbers) {
  for (auto it = range.first; it != range.second; ++it)
    numbers.push_back(it->second);
}

std::vector<std::uint32_t> SlotIndex::near_memory(const_rtx mem) const {
  std::vector<std::uint32_t> found;
  if (!slots_.empty())
    collect(range_near(mem), found);
  return found;
}

std::vector<std::uint32_t> SlotIndex::near(const rtx_insn *insn) const {
  std::vector<std::uint32_t> found;
  if (slots_.empty())
    return found;
  const std::optional<unsigned> base = common_base();
  bool all = !base;
  df_ref def;
  FOR_EACH_INSN_DEF (def, insn)
    all |= DF_REF_REGNO(def) == base;
  if (all) {
    collect({slots_.begin(), slots_.end()}, found);
    return found;
  }
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, PATTERN(insn), NONCONST)
    if (MEM_P(*iter))
      collect(range_near(*iter), found);
  return found;
}

} // namespace preplus
