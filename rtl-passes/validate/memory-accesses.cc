// How Expressions reads and writes memory.

#include "rtl-passes/validate/expressions.h"

namespace preplus::validate {

namespace {

using proof::Action;

// The claim that a load cannot fault holds only where it was made.  A vector mode may
// ask for an alignment too.
bool may_fault(const_rtx mem) {
  return may_trap_or_fault_p(mem) ||
         (VECTOR_MODE_P(GET_MODE(mem)) && !CONSTANT_P(XEXP(mem, 0)));
}

} // namespace

TermId Expressions::address_of(const_rtx mem) {
  const_rtx address = XEXP(mem, 0);
  const rtx_code code = GET_CODE(address);
  const machine_mode mode = get_address_mode(const_cast<rtx>(mem));
  TermId result;
  if (GET_RTX_CLASS(code) == RTX_AUTOINC) {
    const TermId old = value(XEXP(address, 0), mode);
    const std::uint64_t size = bits_of(GET_MODE(mem)) / BITS_PER_UNIT;
    const TermId step = terms_.number(
        terms_.width(old), code == PRE_INC || code == POST_INC ? size : -size);
    const TermId next = code == PRE_MODIFY || code == POST_MODIFY
                            ? value(XEXP(address, 1), mode)
                            : terms_.binary(Op::add, old, step);
    assign(XEXP(address, 0), next);
    result = code == PRE_INC || code == PRE_DEC || code == PRE_MODIFY ? next : old;
  } else {
    result = value(address, mode);
  }
  if (ADDR_SPACE_GENERIC_P(MEM_ADDR_SPACE(mem)))
    return result;
  // A segment may be the thread's.
  const TermId base =
      opaque(MEM, MEM_ADDR_SPACE(mem), terms_.width(result), {hidden_state()});
  return terms_.binary(Op::add, base, result);
}

// Spelled alike for all the slots of a frame, where that is easy.
TermId Expressions::frame_of(const_rtx mem, const Locations::SlotAccess &slot,
                             TermId address) {
  const_rtx sum = XEXP(mem, 0);
  const bool has_displacement =
      GET_CODE(sum) == PLUS && REG_P(XEXP(sum, 0)) && CONST_INT_P(XEXP(sum, 1));
  const TermId base = has_displacement ? value(XEXP(sum, 0), VOIDmode) : address;
  const std::uint64_t displacement = has_displacement ? UINTVAL(XEXP(sum, 1)) : 0;
  return terms_.binary(Op::add, base,
                       terms_.number(terms_.width(base), displacement - slot.offset));
}

void Expressions::note_access(const_rtx mem, TermId address, bool may_trap) {
  // Copies of an access keep what it is an access to.
  const_tree object = MEM_EXPR(mem);
  if (object && TREE_CODE(object) == COMPONENT_REF)
    object = TREE_OPERAND(object, 1);
  const std::uint32_t hint = number_of(object);
  const machine_mode mode = GET_MODE(mem);
  const auto note = [&](rtx_code demand, bool is_own) {
    side_effects_.actions.push_back(
        {may_trap && is_own ? Action::trap : Action::witness, 0, false, hint,
         opaque(demand, bits_of(mode), token_bits, {address})});
  };
  // An access to a vector may leave elements out, need them all, or need an alignment
  // too.  Each vouches for those that ask less.
  const bool is_vector = VECTOR_MODE_P(mode);
  const bool is_partial = is_vector && may_be_masked_;
  if (is_vector)
    note(VEC_MERGE, is_partial);
  if (!is_partial)
    note(ADDRESS, true);
  if (is_vector && !is_partial && MEM_ALIGN(mem) >= GET_MODE_ALIGNMENT(mode))
    note(AND, true);
}

TermId Expressions::load(const_rtx mem) {
  const bool is_sized = GET_MODE(mem) != BLKmode;
  const unsigned bits = is_sized ? bits_of(GET_MODE(mem)) : token_bits;
  const TermId address = address_of(mem);
  const auto slot = is_in_frame_code_ ? std::nullopt : locations_.slot_access(mem);
  if (slot && !slot->is_doubtful)
    return locations_.read_slot(*slot, frame_of(mem, *slot, address));
  if (!is_sized || MEM_VOLATILE_P(mem))
    return observe(opaque(MEM, bits, token_bits, {address}), bits,
                   MEM_VOLATILE_P(mem) ? Action::is_barrier : 0);
  note_access(mem, address, may_fault(mem));
  const TermId loaded =
      MEM_READONLY_P(mem)
          ? opaque(CONST, 1, bits, {address})
          : terms_.make(Op::load, bits, oracle_.add(mem), terms_.state(0), address);
  return slot ? opaque(CONCAT, 0, bits,
                       {loaded,
                        locations_.read_slot(*slot, frame_of(mem, *slot, address))})
              : loaded;
}

void Expressions::store(const_rtx mem, TermId value) {
  const unsigned bits = bits_of(GET_MODE(mem));
  const TermId address = address_of(mem);
  const bool is_exact = value != no_id && terms_.width(value) == bits;
  if (value == no_id)
    value = terms_.make(Op::undefined, token_bits, no_id);
  if (const auto slot =
          is_in_frame_code_ ? std::nullopt : locations_.slot_access(mem)) {
    const TermId frame = frame_of(mem, *slot, address);
    const bool is_sure = is_exact && !slot->is_doubtful;
    const TermId contents = is_sure
                                ? value
                                : opaque(CONCAT, 1, slot->size * BITS_PER_UNIT,
                                         {value, locations_.read_slot(*slot, frame)});
    locations_.write_slot(*slot, frame, contents,
                          [&](VariableId v, TermId t) { assign(v, t); });
    if (is_sure)
      return;
  }
  if (is_exact)
    note_access(mem, address, false);
  const std::uint8_t flags = (is_exact ? 0 : Action::is_inexact) |
                             (MEM_VOLATILE_P(mem) ? Action::is_barrier : 0);
  side_effects_.actions.push_back(
      {Action::store, flags, false, oracle_.add(mem), value, address});
}

} // namespace preplus::validate
