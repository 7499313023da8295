// How Expressions writes registers, in whole and in part.

#include "rtl-passes/validate/expressions.h"

#include "gcc-support/target/traits.h"

namespace preplus::validate {

namespace {

using proof::Action;

// Whether a write to hard register REG matters even if no insn reads it.
bool is_watched(const_rtx reg) {
  const unsigned regno = REGNO(reg);
  return regno == STACK_POINTER_REGNUM || global_regs[regno] ||
         has_hidden_effect(reg) ||
         (reload_completed && frame_pointer_needed &&
          regno == HARD_FRAME_POINTER_REGNUM);
}

} // namespace

// The other bits of the register stay if KEEPS_REST, and are otherwise undefined.
void Expressions::assign_subreg(const_rtx subreg, TermId value, bool keeps_rest) {
  const_rtx inner = SUBREG_REG(subreg);
  const unsigned bits = bits_of(GET_MODE(subreg));
  const unsigned inner_bits = bits_of(GET_MODE(inner));
  if (bits == 0 || inner_bits == 0 || !SUBREG_BYTE(subreg).is_constant())
    return void(give_up("a value of variable size", token_bits));
  if (value == no_id)
    value = terms_.make(Op::undefined, bits, no_id);
  const unsigned offset = SUBREG_BYTE(subreg).to_constant() * BITS_PER_UNIT;
  if (terms_.width(value) != bits || (offset != 0 && offset + bits > inner_bits))
    return void(give_up("a subreg beyond its register", token_bits));
  if (bits >= inner_bits)
    return assign(inner, terms_.extract(value, 0, inner_bits));
  const TermId rest = keeps_rest || MEM_P(inner)
                          ? this->value(inner, VOIDmode)
                          : terms_.make(Op::undefined, inner_bits, no_id);
  assign(inner, terms_.insert(rest, offset, value));
}

// The rest of the hard register stays.
void Expressions::assign_low_part(const_rtx reg, TermId value) {
  const VariableId variable = locations_.variable_for(REGNO(reg));
  if (value == no_id || REG_NREGS(reg) != 1 || !locations_.can_hold(reg))
    return void(give_up("a destination of this kind", token_bits));
  assign(variable, terms_.insert(locations_.contents(variable), 0, value));
  side_effects_.is_visible |= HARD_REGISTER_P(reg) && is_watched(reg);
}

void Expressions::assign_field(const_rtx field, TermId value) {
  const_rtx inner = XEXP(field, 0);
  std::vector<TermId> operands;
  operands.reserve(GET_RTX_LENGTH(ZERO_EXTRACT) + 1);
  for (int i = 0; i < GET_RTX_LENGTH(ZERO_EXTRACT); ++i)
    operands.push_back(this->value(XEXP(field, i), VOIDmode));
  if (value != no_id)
    operands.push_back(value);
  const TermId whole = opaque(SET, 0, terms_.width(operands[0]), operands);
  if (SUBREG_P(inner))
    assign_subreg(inner, whole, true);
  else if (REG_P(inner))
    assign_low_part(inner, whole);
  else
    assign(inner, whole);
}

void Expressions::assign(VariableId variable, TermId value) {
  side_effects_.actions.push_back({Action::assign, 0, false, variable, value});
}

void Expressions::assign(const_rtx dest, TermId value) {
  switch (GET_CODE(dest)) {
  case SCRATCH:
    return;
  case MEM:
    return store(dest, value);
  case REG:
    if (value == no_id) {
      for (unsigned regno = REGNO(dest); regno < END_REGNO(dest); ++regno) {
        const VariableId variable = locations_.variable_for(regno);
        assign(variable, locations_.undefined(variable));
      }
    } else if (!locations_.can_hold(dest) ||
               terms_.width(value) != bits_of(GET_MODE(dest))) {
      give_up("a register of this size", token_bits);
    } else {
      locations_.write_register(dest, value,
                                [&](VariableId v, TermId t) { assign(v, t); });
      side_effects_.is_visible |= HARD_REGISTER_P(dest) && is_watched(dest);
    }
    return;
  case PARALLEL:
    // A call returns its value in these registers.
    for (int i = 0; i < XVECLEN(dest, 0); ++i)
      if (const_rtx reg = XEXP(XVECEXP(dest, 0, i), 0))
        assign(reg, value == no_id
                        ? no_id
                        : opaque(PARALLEL, i, bits_of(GET_MODE(reg)), {value}));
    return;
  case CONCAT:
    if (value != no_id)
      break;
    assign(XEXP(dest, 0), no_id);
    return assign(XEXP(dest, 1), no_id);
  case SUBREG:
    return assign_subreg(dest, value, read_modify_subreg_p(dest));
  case STRICT_LOW_PART: {
    const_rtx part = XEXP(dest, 0);
    if (REG_P(part))
      return assign_low_part(part, value);
    return SUBREG_P(part) ? assign_subreg(part, value, true) : assign(part, value);
  }
  case ZERO_EXTRACT:
    return assign_field(dest, value);
  default:
    break;
  }
  give_up("a destination of this kind", token_bits);
}

} // namespace preplus::validate
