#include "core/proof/normal-form.h"

#include <algorithm>
#include <tuple>

#include "core/proof/evaluation.h"

namespace preplus::proof {

namespace {

// These bound the recursion, and the work for each term.
constexpr unsigned max_depth = 200;
constexpr std::size_t max_parts = 24;

constexpr bool is_bitwise(Op op) {
  return op == Op::bit_and || op == Op::bit_or || op == Op::bit_xor;
}

} // namespace

TermId Normaliser::normal(TermId id) {
  if (id < normal_.size() && normal_[id] != no_id)
    return normal_[id];
  const Term term = terms_[id];
  if (term.arity() == 0 || term.depth > max_depth)
    return id;
  const TermId rebuilt =
      terms_.map_operands(id, [&](TermId operand) { return normal(operand); });
  // While it is being rewritten, a term stands for itself, so that no rules can cycle.
  normal_.resize(terms_.size(), no_id);
  normal_[id] = rebuilt;
  const TermId next = rebuilt != id     ? rebuilt
                      : is_sum(term.op) ? rewrite_sum(id)
                                        : rewrite(term);
  const TermId result = next == no_id || next == id ? id : normal(next);
  return normal_[id] = result;
}

TermId Normaliser::rewrite(const Term &term) {
  const TermId a = term.operands[0];
  const TermId b = term.operands[1];
  Values values = {};
  bool are_numbers = true;
  for (unsigned i = 0; i < term.arity(); ++i) {
    are_numbers &= terms_.is_number(term.operands[i]);
    values[i] = terms_[term.operands[i]].detail;
  }
  if (const auto value = are_numbers ? apply(terms_, term, values) : std::nullopt)
    return terms_.by(Rule::fold_numbers, terms_.number(term.width, *value));

  switch (term.op) {
  case Op::extract:
    return rewrite_extract(a, static_cast<unsigned>(term.detail), term.width);
  case Op::sign_extend:
    return rewrite_extension(a, term.width);
  case Op::bit_and:
  case Op::bit_or:
  case Op::bit_xor:
    return rewrite_bitwise(term.op, a, b);
  case Op::symmetric:
    return precedes(b, a) ? terms_.by(Rule::commute, terms_.make(term.op, term.width,
                                                                 term.detail, b, a))
                          : no_id;
  case Op::equal:
    return rewrite_equal(a, b);
  case Op::less:
  case Op::less_signed:
    return rewrite_less(term.op, a, b);
  case Op::select:
    return rewrite_select(term);
  case Op::test:
    if (const Term flags = terms_[a]; flags.op == Op::compare)
      return terms_.by(Rule::test_of_compare,
                       terms_.relation(static_cast<Relation>(term.detail & UINT8_MAX),
                                       flags.operands[0], flags.operands[1]));
    return no_id;
  default:
    return no_id;
  }
}

// Numbers come last.  Going by shape puts twins in the same order.
bool Normaliser::precedes(TermId a, TermId b) const {
  const auto rank = [&](TermId id) {
    return std::tuple(terms_.is_number(id), terms_.shape(id), id);
  };
  return rank(a) < rank(b);
}

void Normaliser::add_to(Sum &sum, TermId id, std::uint64_t factor) {
  const Term term = terms_[id];
  const TermId a = term.operands[0];
  const TermId b = term.operands[1];
  const bool is_open = sum.parts.size() < max_parts && term.depth <= max_depth;
  if (term.op == Op::number) {
    sum.constant += factor * term.detail;
  } else if (is_open && (term.op == Op::add || term.op == Op::subtract)) {
    add_to(sum, a, factor);
    add_to(sum, b, term.op == Op::add ? factor : -factor);
  } else if (is_open && term.op == Op::multiply && terms_.is_number(b)) {
    add_to(sum, a, factor * terms_[b].detail);
  } else if (is_open && term.op == Op::multiply && terms_.is_number(a)) {
    add_to(sum, b, factor * terms_[a].detail);
  } else {
    const auto same =
        std::find_if(sum.parts.begin(), sum.parts.end(), [&](const Sum::Part &part) {
          return !(term.traits & Term::has_undefined) &&
                 terms_.are_alike(part.term, id);
        });
    if (same == sum.parts.end())
      sum.parts.push_back({id, factor});
    else
      same->factor += factor;
  }
}

Sum Normaliser::as_sum(TermId id) {
  Sum sum{terms_.width(id)};
  add_to(sum, id, 1);
  sum.constant &= mask_of(sum.width);
  for (Sum::Part &part : sum.parts)
    part.factor &= mask_of(sum.width);
  sum.parts.erase(
      std::remove_if(sum.parts.begin(), sum.parts.end(),
                     [](const Sum::Part &part) { return part.factor == 0; }),
      sum.parts.end());
  return sum;
}

TermId Normaliser::from_sum(Sum sum) {
  std::sort(
      sum.parts.begin(), sum.parts.end(),
      [&](const Sum::Part &a, const Sum::Part &b) { return precedes(a.term, b.term); });
  TermId total = no_id;
  const auto add = [&](TermId next) {
    total = total == no_id ? next : terms_.binary(Op::add, total, next);
  };
  for (const auto &[term, factor] : sum.parts)
    add(factor == 1
            ? term
            : terms_.binary(Op::multiply, term, terms_.number(sum.width, factor)));
  if (total == no_id || (sum.constant & mask_of(sum.width)) != 0)
    add(terms_.number(sum.width, sum.constant));
  return total;
}

TermId Normaliser::rewrite_sum(TermId id) {
  const Term term = terms_[id];
  const TermId a = term.operands[0];
  const TermId b = term.operands[1];
  if (term.op == Op::multiply && !terms_.is_number(a) && !terms_.is_number(b))
    return precedes(b, a) ? terms_.by(Rule::commute, terms_.binary(term.op, b, a))
                          : no_id;
  const Sum sum = as_sum(id);
  return sum.parts.size() < max_parts ? terms_.by(Rule::collect_sum, from_sum(sum))
                                      : no_id;
}

TermId Normaliser::rewrite_extract(TermId x, unsigned offset, unsigned bits) {
  const Term whole = terms_[x];
  const TermId a = whole.operands[0];
  const TermId b = whole.operands[1];
  if (whole.op == Op::sign_extend) {
    const unsigned source = terms_.width(a);
    const unsigned from = std::min(offset, source - 1);
    const TermId part = terms_.extract(a, from, std::min(bits, source - from));
    return terms_.by(Rule::extract_of_extension, terms_.sign_extend(part, bits));
  }
  if (is_bitwise(whole.op) || (is_sum(whole.op) && offset == 0)) {
    const TermId first = terms_.extract(a, offset, bits);
    return terms_.by(Rule::truncate_operands,
                     terms_.binary(whole.op, first, terms_.extract(b, offset, bits)));
  }
  if (!is_sum(whole.op))
    return no_id;
  if (offset + bits < whole.width) {
    const TermId low = normal(terms_.extract(x, 0, offset + bits));
    return terms_.by(Rule::narrow_extract, terms_.extract(low, offset, bits));
  }
  const std::uint64_t factor = terms_[b].detail;
  if (whole.op != Op::multiply || !terms_.is_number(b) ||
      __builtin_popcountll(factor) != 1)
    return no_id;
  const unsigned shift = __builtin_ctzll(factor);
  const TermId shifted = shift == 0
                             ? a
                             : terms_.concat(terms_.number(shift, 0),
                                             terms_.extract(a, 0, whole.width - shift));
  return terms_.by(Rule::extract_of_multiple, terms_.extract(shifted, offset, bits));
}

TermId Normaliser::rewrite_extension(TermId x, unsigned bits) {
  const Term inner = terms_[x];
  if (inner.op == Op::sign_extend)
    return terms_.by(Rule::extend_twice, terms_.sign_extend(inner.operands[0], bits));
  if (inner.op != Op::concat)
    return no_id;
  const TermId low = inner.operands[0];
  return terms_.by(Rule::extend_high_part,
                   terms_.concat(low, terms_.sign_extend(inner.operands[1],
                                                         bits - terms_.width(low))));
}

void Normaliser::gather(Op op, TermId id, std::vector<TermId> &operands) const {
  if (terms_.op(id) != op || operands.size() >= max_parts ||
      terms_[id].depth > max_depth)
    return operands.push_back(id);
  gather(op, terms_[id].operands[0], operands);
  gather(op, terms_[id].operands[1], operands);
}

TermId Normaliser::rewrite_bitwise(Op op, TermId a, TermId b) {
  const unsigned width = terms_.width(a);
  if (op == Op::bit_xor && terms_.has(a, Term::has_undefined) &&
      terms_.has(b, Term::has_undefined))
    return no_id;
  if (a == b)
    return terms_.by(Rule::bitwise_identity,
                     op == Op::bit_xor ? terms_.number(width, 0) : a);
  std::vector<TermId> operands;
  gather(op, a, operands);
  gather(op, b, operands);
  if (operands.size() >= max_parts)
    return no_id;
  std::sort(operands.begin(), operands.end(),
            [&](TermId x, TermId y) { return precedes(x, y); });
  // Equal operands are now neighbours, and so are numbers.
  for (std::size_t i = operands.size() - 1; i > 0 && operands.size() > 2; --i)
    if (operands[i] == operands[i - 1] || terms_.is_number(operands[i - 1])) {
      operands[i - 1] = normal(terms_.binary(op, operands[i - 1], operands[i]));
      operands.erase(operands.begin() + static_cast<std::ptrdiff_t>(i));
    }
  TermId chain = operands[0];
  for (std::size_t i = 1; i < operands.size(); ++i)
    chain = terms_.binary(op, chain, operands[i]);
  if (chain != terms_.binary(op, a, b))
    return terms_.by(Rule::bitwise_regroup, chain);
  return terms_.is_number(b) ? rewrite_with_number(op, a, terms_[b].detail) : no_id;
}

TermId Normaliser::rewrite_with_number(Op op, TermId x, std::uint64_t number) {
  const Term term = terms_[x];
  const std::uint64_t ones = mask_of(term.width);
  const TermId constant = terms_.number(term.width, number);
  if (number == (op == Op::bit_and ? ones : 0))
    return terms_.by(Rule::bitwise_identity, x);
  if (op != Op::bit_xor && (number == 0 || number == ones))
    return terms_.by(Rule::bitwise_identity, constant);
  // A truth value keeps its negation.
  if (number == ones && term.width > 1)
    return terms_.by(Rule::complement_as_sum, terms_.binary(Op::subtract, constant, x));
  if (term.op == Op::concat) {
    const auto part = [&](TermId half, unsigned offset) {
      return terms_.binary(op, half,
                           terms_.extract(constant, offset, terms_.width(half)));
    };
    const TermId low = part(term.operands[0], 0);
    return terms_.by(Rule::bitwise_of_concat,
                     terms_.concat(low, part(term.operands[1], terms_.width(low))));
  }
  if (op == Op::bit_xor)
    return no_id;
  // The lowest run of equal bits in the number passes the bits of X, or fixes them.
  const unsigned run = __builtin_ctzll(number & 1 ? ~number : number);
  const TermId low = (number & 1) == (op == Op::bit_and)
                         ? terms_.extract(x, 0, run)
                         : terms_.extract(constant, 0, run);
  const TermId high = terms_.extract(x, run, term.width - run);
  return terms_.by(Rule::mask_as_concat,
                   terms_.concat(low, terms_.binary(op, high,
                                                    terms_.number(term.width - run,
                                                                  number >> run))));
}

TermId Normaliser::rewrite_equal(TermId a, TermId b) {
  if (const Term x = terms_[a]; terms_.is_number(b, 0)) {
    if (x.width == 1)
      return terms_.by(Rule::zero_test, terms_.complement(a));
    if (x.op == Op::concat && terms_.is_number(x.operands[1], 0))
      return terms_.by(Rule::zero_test,
                       terms_.relation(Relation::equal, x.operands[0],
                                       terms_.number(terms_.width(x.operands[0]), 0)));
  }
  Sum difference = as_sum(terms_.binary(Op::subtract, a, b));
  if (difference.parts.size() >= max_parts)
    return no_id;
  const auto first = std::min_element(
      difference.parts.begin(), difference.parts.end(),
      [&](const Sum::Part &x, const Sum::Part &y) { return precedes(x.term, y.term); });
  if (first != difference.parts.end() &&
      first->factor > (-first->factor & mask_of(difference.width)))
    difference = as_sum(terms_.binary(Op::subtract, b, a));
  const TermId zero = terms_.number(difference.width, 0);
  return terms_.by(Rule::equal_as_difference,
                   terms_.relation(Relation::equal, from_sum(difference), zero));
}

TermId Normaliser::rewrite_less(Op op, TermId a, TermId b) {
  const unsigned width = terms_.width(a);
  const std::uint64_t greatest = mask_of(op == Op::less ? width : width - 1);
  if (op == Op::less && terms_.is_number(b, 1))
    return terms_.by(Rule::number_on_right,
                     terms_.relation(Relation::equal, a, terms_.number(width, 0)));
  if (!terms_.is_number(a) || terms_.is_number(a, greatest))
    return no_id;
  const TermId next = terms_.number(width, terms_[a].detail + 1);
  return terms_.by(Rule::number_on_right,
                   terms_.complement(terms_.make(op, 1, 0, b, next)));
}

TermId Normaliser::rewrite_select(const Term &term) {
  const Term test = terms_[term.operands[0]];
  if (test.op == Op::number || term.operands[1] == term.operands[2])
    return terms_.by(Rule::select_known, term.operands[test.detail != 0 ? 1 : 2]);
  if (test.op != Op::bit_xor || !terms_.is_number(test.operands[1], 1))
    return no_id;
  return terms_.by(Rule::select_negated,
                   terms_.make(Op::select, term.width, 0, test.operands[0],
                               term.operands[2], term.operands[1]));
}

std::optional<TermId> Normaliser::after_store(TermId address, unsigned bits,
                                              TermId place, TermId value) {
  constexpr unsigned byte = 8;
  const unsigned width = terms_.width(address);
  if (width != terms_.width(place))
    return std::nullopt;
  const TermId distance = normal(terms_.binary(Op::subtract, address, place));
  if (!terms_.is_number(distance))
    return std::nullopt;
  const Weight first = Weight{as_signed(terms_[distance].detail, width)} * byte;
  const unsigned stored = terms_.width(value);
  if (first >= stored || first + bits <= 0)
    return terms_.by(Rule::load_past_store, no_id);
  if (first < 0 || first + bits > stored)
    return std::nullopt;
  return terms_.by(Rule::forward_store,
                   terms_.extract(value, static_cast<unsigned>(first), bits));
}

} // namespace preplus::proof
