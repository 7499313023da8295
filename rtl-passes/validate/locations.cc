#include "rtl-passes/validate/locations.h"

namespace preplus::validate {

namespace {

// Of any register that is not a general one.
constexpr unsigned widest_register_bits = 512;
constexpr unsigned widest_value_bits = 8192;

std::optional<Locations::SlotAccess> declared_slot(const_rtx mem) {
  HOST_WIDE_INT offset;
  const unsigned bits = bits_of(GET_MODE(mem));
  if (!MEM_EXPR(mem) || MEM_EXPR(mem) != get_spill_slot_decl(false) || bits == 0 ||
      MEM_VOLATILE_P(mem) || !MEM_OFFSET_KNOWN_P(mem) ||
      !MEM_OFFSET(mem).is_constant(&offset))
    return std::nullopt;
  return Locations::SlotAccess{offset, bits / BITS_PER_UNIT, false};
}

// The register and the displacement of MEM's address.
std::optional<std::pair<unsigned, HOST_WIDE_INT>> based_address(const_rtx mem) {
  poly_int64 displacement;
  const_rtx base = strip_offset(XEXP(mem, 0), &displacement);
  if (!REG_P(base) || !displacement.is_constant())
    return std::nullopt;
  return std::pair(REGNO(base), displacement.to_constant());
}

} // namespace

unsigned bits_of(machine_mode mode) {
  unsigned short bytes;
  const bool is_fixed = GET_MODE_SIZE(mode).is_constant(&bytes);
  return is_fixed && bytes <= widest_value_bits / BITS_PER_UNIT ? bytes * BITS_PER_UNIT
                                                                : 0;
}

Locations::Locations(proof::Terms &terms, proof::World &world)
    : terms_(terms), world_(world), by_register_(max_reg_num(), no_id) {}

void Locations::survey(const_rtx pattern) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, pattern, NONCONST) {
    const_rtx x = *iter;
    if (!x)
      continue;
    if (REG_P(x) && HARD_REGISTER_P(x))
      add_to_hard_reg_set(&mentioned_, GET_MODE(x), REGNO(x));
    const std::optional<SlotAccess> slot = MEM_P(x) ? declared_slot(x) : std::nullopt;
    if (!slot)
      continue;
    pieces_.emplace(slot->offset, no_id);
    pieces_.emplace(slot->offset + slot->size, no_id);
    if (const auto address = based_address(x);
        address &&
        (address->first == STACK_POINTER_REGNUM ||
         (frame_pointer_needed && address->first == HARD_FRAME_POINTER_REGNUM)))
      frame_bases_.emplace(address->first, slot->offset - address->second);
  }
}

VariableId Locations::new_variable(unsigned bits) {
  world_.variables.push_back({bits, false});
  registers_.push_back(INVALID_REGNUM);
  return registers_.size() - 1;
}

VariableId Locations::scratch(unsigned bits) {
  const auto [entry, is_new] = scratches_.try_emplace(bits, 0);
  return is_new ? entry->second = new_variable(bits) : entry->second;
}

VariableId Locations::variable_for(unsigned regno) {
  VariableId &variable = by_register_[regno];
  if (variable != no_id)
    return variable;
  const bool is_hard = HARD_REGISTER_NUM_P(regno);
  variable = new_variable(!is_hard ? bits_of(PSEUDO_REGNO_MODE(regno))
                          : TEST_HARD_REG_BIT(reg_class_contents[GENERAL_REGS], regno)
                              ? BITS_PER_WORD
                              : widest_register_bits);
  // Allocation sets up a pseudo that holds the address of the GOT.
  world_.variables[variable].is_input =
      is_hard || (pic_offset_table_rtx && regno == REGNO(pic_offset_table_rtx));
  registers_[variable] = regno;
  return variable;
}

TermId Locations::contents(VariableId variable) {
  return terms_.variable(variable, world_.variables[variable].width);
}

TermId Locations::undefined(VariableId variable) {
  return terms_.make(Op::undefined, world_.variables[variable].width, variable);
}

TermId Locations::padded(VariableId variable, TermId value) {
  const unsigned spare = world_.variables[variable].width - terms_.width(value);
  return spare == 0 ? value
                    : terms_.concat(value, terms_.make(Op::undefined, spare, variable));
}

bool Locations::can_hold(const_rtx reg) {
  const unsigned bits = bits_of(GET_MODE(reg));
  bool fits = bits != 0 && bits % REG_NREGS(reg) == 0;
  for (unsigned regno = REGNO(reg); fits && regno < END_REGNO(reg); ++regno) {
    const VariableId variable = variable_for(regno);
    fits = bits / REG_NREGS(reg) <= world_.variables[variable].width;
  }
  return fits;
}

TermId Locations::read_register(const_rtx reg) {
  const unsigned bits = bits_of(GET_MODE(reg)) / REG_NREGS(reg);
  TermId value = no_id;
  for (unsigned regno = END_REGNO(reg); regno-- > REGNO(reg);) {
    const TermId part = terms_.extract(contents(variable_for(regno)), 0, bits);
    value = value == no_id ? part : terms_.concat(part, value);
  }
  return value;
}

void Locations::write_register(const_rtx reg, TermId value, const Assign &assign) {
  const unsigned bits = terms_.width(value) / REG_NREGS(reg);
  for (unsigned i = 0; i < REG_NREGS(reg); ++i) {
    const VariableId variable = variable_for(REGNO(reg) + i);
    assign(variable, padded(variable, terms_.extract(value, i * bits, bits)));
  }
}

std::optional<Locations::SlotAccess> Locations::slot_access(const_rtx mem) const {
  if (pieces_.empty())
    return std::nullopt;
  if (const std::optional<SlotAccess> slot = declared_slot(mem))
    return slot;
  const auto address = based_address(mem);
  if ((MEM_EXPR(mem) && MEM_EXPR(mem) != get_spill_slot_decl(false)) || !address ||
      frame_bases_.size() != 1 || frame_bases_.begin()->first != address->first)
    return std::nullopt;
  // It takes in every piece that it touches.
  const HOST_WIDE_INT start = address->second + frame_bases_.begin()->second;
  auto first = pieces_.upper_bound(start);
  auto last = pieces_.lower_bound(start + bits_of(GET_MODE(mem)) / BITS_PER_UNIT);
  if (first == pieces_.end() || last == pieces_.begin())
    return std::nullopt;
  std::advance(first, first == pieces_.begin() ? 0 : -1);
  std::advance(last, last == pieces_.end() ? -1 : 0);
  const HOST_WIDE_INT size = last->first - first->first;
  if (size <= 0 || size > HOST_WIDE_INT{widest_value_bits / BITS_PER_UNIT})
    return std::nullopt;
  return SlotAccess{first->first, size, true};
}

template <typename Visit>
void Locations::for_each_piece(const SlotAccess &access, Visit visit) {
  for (auto piece = pieces_.find(access.offset);
       piece->first < access.offset + access.size; ++piece) {
    const unsigned bits = (std::next(piece)->first - piece->first) * BITS_PER_UNIT;
    if (piece->second == no_id)
      piece->second = new_variable(bits);
    visit(piece->second, (piece->first - access.offset) * BITS_PER_UNIT, bits);
  }
}

TermId Locations::read_slot(const SlotAccess &access, TermId frame) {
  TermId value = no_id;
  for_each_piece(access, [&](VariableId piece, unsigned, unsigned bits) {
    const TermId part = terms_.make(Op::unpack, bits, 0, frame, contents(piece));
    value = value == no_id ? part : terms_.concat(value, part);
  });
  return value;
}

void Locations::write_slot(const SlotAccess &access, TermId frame, TermId value,
                           const Assign &assign) {
  for_each_piece(access, [&](VariableId piece, unsigned offset, unsigned bits) {
    assign(piece,
           terms_.make(Op::pack, bits, 0, frame, terms_.extract(value, offset, bits)));
  });
}

} // namespace preplus::validate
