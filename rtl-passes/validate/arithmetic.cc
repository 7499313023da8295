// The operations that keep their meaning: on integers, on pairs of words, and on
// vectors.

#include "rtl-passes/validate/expressions.h"

namespace preplus::validate {

namespace {

using proof::max_number_width;

// A longer vector stays an unknown function of its elements.
constexpr int max_elements = 16;

} // namespace

bool is_integer_mode(machine_mode mode) {
  return GET_MODE_CLASS(mode) == MODE_INT && bits_of(mode) <= max_number_width &&
         known_eq(GET_MODE_PRECISION(mode), bits_of(mode));
}

bool is_pair_mode(machine_mode mode) {
  return GET_MODE_CLASS(mode) == MODE_INT && bits_of(mode) == 2 * max_number_width &&
         known_eq(GET_MODE_PRECISION(mode), bits_of(mode));
}

std::optional<TermId> Expressions::of_shift(const_rtx x, unsigned bits) {
  if (!CONST_INT_P(XEXP(x, 1)) || UINTVAL(XEXP(x, 1)) >= bits)
    return std::nullopt;
  const TermId operand = value(XEXP(x, 0), GET_MODE(x));
  const rtx_code code = GET_CODE(x);
  const unsigned count = UINTVAL(XEXP(x, 1));
  if (count == 0)
    return operand;
  if (code == ASHIFT)
    return terms_.binary(Op::multiply, operand,
                         terms_.number(bits, HOST_WIDE_INT_1U << count));
  const unsigned seam = code == ROTATE ? bits - count : count;
  const TermId high = terms_.extract(operand, seam, bits - seam);
  return code == LSHIFTRT   ? terms_.zero_extend(high, bits)
         : code == ASHIFTRT ? terms_.sign_extend(high, bits)
                            : terms_.concat(high, terms_.extract(operand, 0, seam));
}

std::optional<TermId> Expressions::of_integers(const_rtx x, unsigned bits) {
  const auto operand = [&](int i) { return value(XEXP(x, i), GET_MODE(x)); };
  const auto binary = [&](Op op) {
    const TermId first = operand(0);
    const TermId second = operand(1);
    return terms_.width(first) == bits && terms_.width(second) == bits
               ? terms_.binary(op, first, second)
               : opaque(GET_CODE(x), GET_MODE(x), bits, {first, second});
  };
  const rtx_code code = GET_CODE(x);
  const bool has_integer =
      (UNARY_P(x) || code == ZERO_EXTRACT || code == SIGN_EXTRACT) &&
      is_integer_mode(GET_MODE(XEXP(x, 0)));
  const unsigned operand_bits = has_integer ? bits_of(GET_MODE(XEXP(x, 0))) : 0;
  switch (code) {
  case PLUS:
    return binary(Op::add);
  case MINUS:
    return binary(Op::subtract);
  case MULT:
    return binary(Op::multiply);
  case AND:
    return binary(Op::bit_and);
  case IOR:
    return binary(Op::bit_or);
  case XOR:
    return binary(Op::bit_xor);
  case NEG:
    if (operand_bits == bits)
      return terms_.binary(Op::subtract, terms_.number(bits, 0), operand(0));
    break;
  case NOT:
    if (operand_bits == bits)
      return terms_.complement(operand(0));
    break;
  case ASHIFT:
  case LSHIFTRT:
  case ASHIFTRT:
  case ROTATE:
  case ROTATERT:
    if (GET_MODE(XEXP(x, 0)) == GET_MODE(x))
      return of_shift(x, bits);
    break;
  case ZERO_EXTEND:
  case SIGN_EXTEND:
    if (has_integer && operand_bits <= bits)
      return code == ZERO_EXTEND ? terms_.zero_extend(operand(0), bits)
                                 : terms_.sign_extend(operand(0), bits);
    break;
  case TRUNCATE:
    if (operand_bits >= bits)
      return terms_.extract(operand(0), 0, bits);
    break;
  case ZERO_EXTRACT:
  case SIGN_EXTRACT:
    if (CONST_INT_P(XEXP(x, 1)) && CONST_INT_P(XEXP(x, 2)) &&
        IN_RANGE(INTVAL(XEXP(x, 1)), 1, bits) && UINTVAL(XEXP(x, 2)) < operand_bits &&
        UINTVAL(XEXP(x, 1)) + UINTVAL(XEXP(x, 2)) <= operand_bits) {
      const TermId field =
          terms_.extract(operand(0), INTVAL(XEXP(x, 2)), INTVAL(XEXP(x, 1)));
      return code == ZERO_EXTRACT ? terms_.zero_extend(field, bits)
                                  : terms_.sign_extend(field, bits);
    }
    break;
  default:
    break;
  }
  return std::nullopt;
}

// These take a pair of words apart or put one together, so each half has a meaning.
std::optional<TermId> Expressions::of_pairs(const_rtx x) {
  constexpr unsigned half = max_number_width;
  const auto low = [&](TermId pair) { return terms_.extract(pair, 0, half); };
  const auto high = [&](TermId pair) { return terms_.extract(pair, half, half); };
  const auto is_pair = [&](int i) {
    return GET_MODE(XEXP(x, i)) == GET_MODE(x) || CONST_SCALAR_INT_P(XEXP(x, i));
  };
  const auto operand = [&](int i) { return value(XEXP(x, i), GET_MODE(x)); };
  const rtx_code code = GET_CODE(x);
  if (code == ZERO_EXTEND && is_integer_mode(GET_MODE(XEXP(x, 0))))
    return terms_.zero_extend(terms_.zero_extend(operand(0), half), 2 * half);
  if ((code == ASHIFT || code == LSHIFTRT) && is_pair(0) && CONST_INT_P(XEXP(x, 1)) &&
      UINTVAL(XEXP(x, 1)) == half)
    return code == ASHIFT ? terms_.concat(terms_.number(half, 0), low(operand(0)))
                          : terms_.zero_extend(high(operand(0)), 2 * half);
  if ((code != AND && code != IOR) || !is_pair(0) || !is_pair(1))
    return std::nullopt;
  const Op op = code == AND ? Op::bit_and : Op::bit_or;
  const TermId a = operand(0);
  const TermId b = operand(1);
  const TermId low_half = terms_.binary(op, low(a), low(b));
  return terms_.concat(low_half, terms_.binary(op, high(a), high(b)));
}

std::optional<TermId> Expressions::of_vectors(const_rtx x, unsigned bits) {
  const rtx_code code = GET_CODE(x);
  if (code != VEC_CONCAT && code != VEC_DUPLICATE && code != VEC_SELECT)
    return std::nullopt;
  const unsigned operand_bits = bits_of(GET_MODE(XEXP(x, 0)));
  const unsigned unit = GET_MODE_UNIT_BITSIZE(GET_MODE(x));
  if (operand_bits == 0 || GET_MODE_CLASS(GET_MODE(x)) == MODE_VECTOR_BOOL ||
      bits > unit * max_elements || GET_MODE_UNIT_BITSIZE(GET_MODE(XEXP(x, 0))) != unit)
    return std::nullopt;
  std::vector<TermId> parts;
  if (code == VEC_CONCAT && 2 * operand_bits == bits) {
    parts = {value(XEXP(x, 0), VOIDmode), value(XEXP(x, 1), GET_MODE(XEXP(x, 0)))};
  } else if (code == VEC_DUPLICATE && bits % operand_bits == 0) {
    parts.assign(bits / operand_bits, value(XEXP(x, 0), VOIDmode));
  } else if (code == VEC_SELECT && XVECLEN(XEXP(x, 1), 0) * unit == bits) {
    for (int i = 0; i < XVECLEN(XEXP(x, 1), 0); ++i)
      if (const_rtx index = XVECEXP(XEXP(x, 1), 0, i);
          !CONST_INT_P(index) || UINTVAL(index) >= operand_bits / unit)
        return std::nullopt;
    const TermId whole = value(XEXP(x, 0), VOIDmode);
    for (int i = 0; i < XVECLEN(XEXP(x, 1), 0); ++i)
      parts.push_back(
          terms_.extract(whole, INTVAL(XVECEXP(XEXP(x, 1), 0, i)) * unit, unit));
  } else {
    return std::nullopt;
  }
  const TermId whole = std::accumulate(
      std::next(parts.rbegin()), parts.rend(), parts.back(),
      [&](TermId high, TermId low) { return terms_.concat(low, high); });
  return terms_.width(whole) == bits ? whole : opaque(code, GET_MODE(x), bits, {whole});
}

} // namespace preplus::validate
