#include "rtl-passes/validate/expressions.h"

#include "gcc-support/target/traits.h"

namespace preplus::validate {

namespace {

using proof::Action;
using proof::max_number_width;
using proof::Relation;

constexpr std::uint8_t does_anything =
    Action::writes_any_memory | Action::changes_hidden_state | Action::is_barrier;

machine_mode operand_mode(const_rtx comparison) {
  const machine_mode first = GET_MODE(XEXP(comparison, 0));
  return first != VOIDmode ? first : GET_MODE(XEXP(comparison, 1));
}

// Whether X rounds, or may raise a flag.
bool is_floating_arithmetic(const_rtx x) {
  switch (GET_CODE(x)) {
  case NEG:
  case ABS:
  case NOT:
  case AND:
  case IOR:
  case XOR:
  case IF_THEN_ELSE:
  case VEC_MERGE:
  case VEC_SELECT:
  case VEC_CONCAT:
  case VEC_DUPLICATE:
    return false;
  default:
    return (UNARY_P(x) || BINARY_P(x) || GET_CODE(x) == FMA) &&
           (FLOAT_MODE_P(GET_MODE(x)) || FLOAT_MODE_P(GET_MODE(XEXP(x, 0))));
  }
}

bool may_trap(const_rtx x) {
  if (is_floating_arithmetic(x))
    return flag_trapping_math || flag_signaling_nans;
  switch (GET_CODE(x)) {
  case DIV:
  case MOD:
  case UDIV:
  case UMOD:
    return !CONST_INT_P(XEXP(x, 1)) || IN_RANGE(INTVAL(XEXP(x, 1)), -1, 0);
  default:
    return GET_CODE(x) == UNSPEC;
  }
}

// The relation that CODE tests, and whether it must not hold.
std::optional<std::pair<Relation, bool>> relation_of(rtx_code code) {
  switch (code) {
  case EQ:
  case NE:
    return std::pair(Relation::equal, code == NE);
  case LTU:
  case GEU:
    return std::pair(Relation::less, code == GEU);
  case GTU:
  case LEU:
    return std::pair(Relation::greater, code == LEU);
  case LT:
  case GE:
    return std::pair(Relation::less_signed, code == GE);
  case GT:
  case LE:
    return std::pair(Relation::greater_signed, code == LE);
  default:
    return std::nullopt;
  }
}

std::uint64_t function_id(rtx_code code, std::uint64_t tag) { return tag << 16 | code; }

bool may_mask_elements(const_rtx pattern) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, pattern, NONCONST)
    if (const_rtx x = *iter;
        GET_CODE(x) == USE || (VECTOR_MODE_P(GET_MODE(x)) &&
                               (GET_CODE(x) == UNSPEC || GET_CODE(x) == VEC_MERGE)))
      return true;
  return false;
}

} // namespace

void Expressions::start(const rtx_insn *insn) {
  side_effects_.actions.clear();
  side_effects_.observed.clear();
  is_in_jump_ = insn && JUMP_P(insn);
  may_be_masked_ = insn && may_mask_elements(PATTERN(insn));
  is_in_frame_code_ = insn && epilogue_completed &&
                      (RTX_FRAME_RELATED_P(insn) || prologue_epilogue_contains(insn));
  // Unwind tables describe these insns, and the frame comes and goes with them.
  side_effects_.is_visible = is_in_frame_code_;
  side_effects_.flags =
      is_in_frame_code_ ? Action::writes_any_memory | Action::is_barrier : 0;
}

TermId Expressions::give_up(const char *construct, unsigned bits) {
  if (!unmodelled_)
    unmodelled_ = construct;
  return opaque(UNKNOWN, 0, bits, {});
}

std::uint32_t Expressions::number_of(const void *object) {
  return names_.try_emplace(object, names_.size()).first->second;
}

TermId Expressions::name(const void *object, unsigned bits) {
  return opaque(SYMBOL_REF, number_of(object), bits, {});
}

TermId Expressions::hidden_state() {
  return terms_.make(Op::hidden, token_bits, 0, terms_.state(0));
}

TermId Expressions::opaque(rtx_code code, std::uint64_t tag, unsigned bits,
                           Span<TermId> operands) {
  const auto operand = [&](std::size_t i) {
    return i < operands.size() ? operands[i] : no_id;
  };
  constexpr std::size_t most = std::tuple_size_v<proof::Operands>;
  const TermId rest = operands.size() <= most
                          ? operand(most - 1)
                          : opaque(EXPR_LIST, 0, token_bits,
                                   {operands.begin() + most - 1, operands.end()});
  return terms_.make(Op::opaque, bits, function_id(code, tag), operand(0), operand(1),
                     rest);
}

TermId Expressions::observe(TermId operands, unsigned bits, std::uint8_t flags) {
  side_effects_.observed.push_back(operands);
  side_effects_.flags |= flags;
  return terms_.make(Op::result, bits, side_effects_.observed.size());
}

TermId Expressions::of_register(const_rtx reg) {
  const unsigned bits = bits_of(GET_MODE(reg));
  if (!locations_.can_hold(reg))
    return give_up("a register of this size", bits);
  const TermId contents = locations_.read_register(reg);
  if (!HARD_REGISTER_P(reg))
    return contents;
  side_effects_.is_visible |= has_hidden_effect(reg);
  return is_thread_register(REGNO(reg))
             ? opaque(REG, 0, bits, {contents, hidden_state()})
             : contents;
}

TermId Expressions::of_number(const_rtx x, unsigned bits) {
  const TermId low = terms_.number(std::min(bits, max_number_width), UINTVAL(x));
  return bits <= max_number_width
             ? low
             : terms_.concat(low, of_number(INTVAL(x) < 0 ? constm1_rtx : const0_rtx,
                                            bits - max_number_width));
}

TermId Expressions::of_subreg(const_rtx x, unsigned bits) {
  const TermId inner = value(SUBREG_REG(x), VOIDmode);
  const unsigned inner_bits = terms_.width(inner);
  if (!SUBREG_BYTE(x).is_constant())
    return give_up("a value of variable size", bits);
  if (bits > inner_bits)
    return terms_.concat(inner, terms_.make(Op::undefined, bits - inner_bits, no_id));
  const unsigned offset = SUBREG_BYTE(x).to_constant() * BITS_PER_UNIT;
  return offset + bits <= inner_bits ? terms_.extract(inner, offset, bits)
                                     : give_up("a subreg beyond its register", bits);
}

TermId Expressions::of_unknown(const_rtx x, unsigned bits) {
  const rtx_code code = GET_CODE(x);
  std::vector<TermId> operands;
  const char *format = GET_RTX_FORMAT(code);
  for (int i = 0; format[i]; ++i)
    if (format[i] == 'e' && XEXP(x, i)) {
      operands.push_back(value(XEXP(x, i), VOIDmode));
    } else if (format[i] == 'E') {
      for (int j = 0; j < XVECLEN(x, i); ++j)
        operands.push_back(value(XVECEXP(x, i, j), VOIDmode));
    } else if (format[i] == 'i') {
      operands.push_back(terms_.number(max_number_width, XINT(x, i)));
    } else if (format[i] == 's') {
      operands.push_back(name(XSTR(x, i), token_bits));
    }
  // The same bits mean something else in an operand of another mode.
  const std::uint64_t modes =
      GET_MODE(x) + std::uint64_t{NUM_MACHINE_MODES} *
                        (format[0] == 'e' && XEXP(x, 0) ? GET_MODE(XEXP(x, 0)) : 0);
  const bool reads_hidden_state =
      !is_in_constant_ &&
      (code == UNSPEC || (flag_rounding_math && is_floating_arithmetic(x)));
  const bool commutes = COMMUTATIVE_ARITH_P(x) || code == FMA;
  if (commutes) {
    operands[1] = terms_.make(Op::symmetric, bits, function_id(code, GET_MODE(x)),
                              operands[0], operands[1]);
    operands.erase(operands.begin());
  }
  if (reads_hidden_state)
    operands.push_back(hidden_state());
  const TermId term = commutes && operands.size() == 1
                          ? operands[0]
                          : opaque(code, modes, bits, operands);
  switch (code) {
  case UNSPEC_VOLATILE:
    return observe(term, bits, does_anything);
  case ASM_OPERANDS:
    return observe(term, bits, MEM_VOLATILE_P(x) ? does_anything : 0);
  case TRAP_IF:
    return observe(term, bits, Action::is_barrier);
  default:
    if (!is_in_constant_ && may_trap(x))
      side_effects_.actions.push_back({Action::trap, 0, false, 0, term});
    return term;
  }
}

TermId Expressions::value(const_rtx x, machine_mode mode) {
  if (GET_MODE(x) != VOIDmode)
    mode = GET_MODE(x);
  const bool is_sized = mode != VOIDmode && mode != BLKmode;
  const unsigned bits = is_sized ? bits_of(mode) : max_number_width;
  if (bits == 0)
    return give_up("a value of variable size", max_number_width);
  switch (GET_CODE(x)) {
  case REG:
    return is_sized ? of_register(x) : opaque(REG, REGNO(x), bits, {});
  case MEM:
    return load(x);
  case SUBREG:
    return of_subreg(x, bits);
  case CONST_INT:
    return of_number(x, bits);
  case SYMBOL_REF:
    return name(XSTR(x, 0), bits);
  case LABEL_REF:
    // Where a jump leads is compared as the successors of its block.
    return name(is_in_jump_ ? nullptr : label_ref_label(x), bits);
  case CONST_WIDE_INT:
    if (is_pair_mode(mode) && CONST_WIDE_INT_NUNITS(x) == 2) {
      const TermId low = terms_.number(max_number_width, CONST_WIDE_INT_ELT(x, 0));
      return terms_.concat(low,
                           terms_.number(max_number_width, CONST_WIDE_INT_ELT(x, 1)));
    }
    [[fallthrough]];
  case CONST_POLY_INT:
  case CONST_DOUBLE:
  case CONST_FIXED:
    return name(x, bits);
  case CONST: {
    const bool was_in_constant = std::exchange(is_in_constant_, true);
    const TermId inner = value(XEXP(x, 0), mode);
    is_in_constant_ = was_in_constant;
    return terms_.width(inner) == bits ? inner : opaque(CONST, 0, bits, {inner});
  }
  case CALL: {
    const_rtx callee = XEXP(x, 0);
    const TermId address = value(MEM_P(callee) ? XEXP(callee, 0) : callee, VOIDmode);
    return observe(opaque(CALL, 0, token_bits, {address}), bits,
                   Action::changes_hidden_state);
  }
  case COMPARE:
    if (is_integer_mode(operand_mode(x))) {
      const TermId first = value(XEXP(x, 0), operand_mode(x));
      const TermId second = value(XEXP(x, 1), operand_mode(x));
      return terms_.width(first) == terms_.width(second)
                 ? terms_.make(Op::compare, bits, 0, first, second)
                 : opaque(COMPARE, 0, bits, {first, second});
    }
    break;
  case IF_THEN_ELSE:
    if (is_sized && !VECTOR_MODE_P(mode) && COMPARISON_P(XEXP(x, 0))) {
      const TermId test = condition(XEXP(x, 0));
      const TermId first = value(XEXP(x, 1), mode);
      const TermId second = value(XEXP(x, 2), mode);
      return terms_.width(first) == bits && terms_.width(second) == bits
                 ? terms_.make(Op::select, bits, 0, test, first, second)
                 : opaque(IF_THEN_ELSE, 0, bits, {test, first, second});
    }
    break;
  default:
    if (COMPARISON_P(x) && STORE_FLAG_VALUE == 1 &&
        (mode == BImode || is_integer_mode(mode)))
      return terms_.zero_extend(condition(x), bits);
    if (const auto known =
            is_integer_mode(GET_MODE(x)) ? of_integers(x, bits) : std::nullopt)
      return *known;
    if (const auto known = is_pair_mode(GET_MODE(x)) ? of_pairs(x) : std::nullopt)
      return *known;
    if (const auto known = of_vectors(x, bits))
      return *known;
  }
  return of_unknown(x, bits);
}

// A comparison and its mirror image must come out the same.
TermId Expressions::of_unknown_comparison(const_rtx x) {
  const machine_mode mode = operand_mode(x);
  const rtx_code mirrored = swap_condition(GET_CODE(x));
  const rtx_code code = std::min(GET_CODE(x), mirrored);
  const int first = code == GET_CODE(x) ? 0 : 1;
  const TermId a = value(XEXP(x, first), mode);
  const TermId term =
      terms_.make(GET_CODE(x) == mirrored ? Op::symmetric : Op::opaque, 1,
                  function_id(code, mode), a, value(XEXP(x, 1 - first), mode));
  if (FLOAT_MODE_P(mode) && (flag_trapping_math || flag_signaling_nans))
    side_effects_.actions.push_back({Action::trap, 0, false, 0, term});
  return term;
}

TermId Expressions::condition(const_rtx x) {
  if (!COMPARISON_P(x))
    return opaque(NE, 0, 1, {value(x, VOIDmode)});
  rtx_code code = GET_CODE(x);
  const machine_mode mode = operand_mode(x);
  const bool is_flags = GET_MODE_CLASS(mode) == MODE_CC && XEXP(x, 1) == const0_rtx;
  if (!is_flags && !is_integer_mode(mode) && mode != BImode)
    return of_unknown_comparison(x);
  const TermId first = value(XEXP(x, 0), mode);
  const TermId second = value(XEXP(x, 1), mode);
  const rtx_code reverse =
      reversed_comparison_code_parts(code, XEXP(x, 0), XEXP(x, 1), nullptr);
  const auto known = relation_of(code);
  if (known && reverse == reverse_condition(code) &&
      terms_.width(first) == terms_.width(second)) {
    const auto [kind, is_negated] = *known;
    const TermId holds =
        is_flags
            ? terms_.make(Op::test, 1, std::uint64_t{mode} << 8 | unsigned(kind), first)
            : terms_.relation(kind, first, second);
    return is_negated ? terms_.complement(holds) : holds;
  }
  // A condition and its reverse must come out as each other's negation.
  const bool is_negated = reverse != UNKNOWN && reverse < code;
  const TermId holds = opaque(is_negated ? reverse : code, mode, 1, {first, second});
  return is_negated ? terms_.complement(holds) : holds;
}

} // namespace preplus::validate
