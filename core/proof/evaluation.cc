#include "core/proof/evaluation.h"

namespace preplus::proof {

namespace {

std::optional<std::uint64_t> unmasked(const Terms &terms, const Term &term,
                                      const Values &operands) {
  const auto [a, b, c] = operands;
  const unsigned first_width = term.arity() != 0 ? terms.width(term.operands[0]) : 0;
  if (term.width > max_number_width || first_width > max_number_width)
    return std::nullopt;
  switch (term.op) {
  case Op::number:
    return term.detail;
  case Op::add:
    return a + b;
  case Op::subtract:
    return a - b;
  case Op::multiply:
    return a * b;
  case Op::bit_and:
    return a & b;
  case Op::bit_or:
    return a | b;
  case Op::bit_xor:
    return a ^ b;
  case Op::sign_extend:
    return as_signed(a, first_width);
  case Op::extract:
    return a >> term.detail;
  case Op::concat:
    return a | b << first_width;
  case Op::equal:
    return a == b;
  case Op::less:
    return a < b;
  case Op::less_signed:
    return as_signed(a, first_width) < as_signed(b, first_width);
  case Op::select:
    return a != 0 ? b : c;
  default:
    return std::nullopt;
  }
}

} // namespace

std::optional<std::uint64_t> apply(const Terms &terms, const Term &term,
                                   const Values &operands) {
  const std::optional<std::uint64_t> value = unmasked(terms, term, operands);
  return value ? std::optional(*value & mask_of(term.width)) : std::nullopt;
}

std::uint64_t evaluate(const Terms &terms, TermId id, const Interpretation &interpret) {
  const Term term = terms[id];
  Values operands = {};
  for (unsigned i = 0; i < term.arity(); ++i)
    operands[i] = evaluate(terms, term.operands[i], interpret);
  const std::optional<std::uint64_t> value = apply(terms, term, operands);
  return value ? *value : interpret(term, operands) & mask_of(term.width);
}

bool seem_equal(const Terms &terms, TermId a, TermId b) {
  constexpr unsigned samples = 12;
  for (unsigned seed = 1; seed <= samples; ++seed) {
    const Interpretation arbitrary = [&](const Term &term, const Values &operands) {
      std::uint64_t value = blend(seed, static_cast<unsigned>(term.op));
      if (term.op != Op::load)
        value = blend(value, term.op == Op::variable ? term.variable() : term.detail);
      if (term.op == Op::symmetric)
        return blend(value, blend(seed, operands[0]) + blend(seed, operands[1]));
      for (const std::uint64_t operand : operands)
        value = blend(value, operand);
      return value;
    };
    if (evaluate(terms, a, arbitrary) != evaluate(terms, b, arbitrary))
      return false;
  }
  return true;
}

} // namespace preplus::proof
