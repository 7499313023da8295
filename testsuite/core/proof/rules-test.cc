// Z3 proves each rule of core/proof/rules.h, as the code applies it.
//
// A case builds a term without any rule, has the code rewrite it, and asks Z3 for
// values of the variables on which the two differ.  Numbers and bit positions are
// parameters of a rule, so those go through every value on narrow words, and through
// the awkward ones on wide words.

#include "core/proof/normal-form.h"

#include <gtest/gtest.h>
#include <z3++.h>

#include "core/proof/evaluation.h"
#include "core/proof/printing.h"
#include "testsuite/core/support/property.h"

namespace preplus::proof {
namespace {

constexpr unsigned narrow = 4;
constexpr unsigned widths[] = {narrow, 32, 64};
constexpr Op arithmetic[] = {Op::add, Op::subtract, Op::multiply};
constexpr Op bitwise[] = {Op::bit_and, Op::bit_or, Op::bit_xor};

class Bench {
public:
  Terms terms;

  TermId raw(Op op, unsigned width, TermId a, TermId b = no_id, TermId c = no_id,
             std::uint64_t detail = 0) {
    return terms.make_raw(op, width, detail, {a, b, c});
  }
  TermId op(Op op, TermId a, TermId b) { return raw(op, terms.width(a), a, b); }
  TermId bits(TermId x, unsigned offset, unsigned count) {
    return raw(Op::extract, count, x, no_id, no_id, offset);
  }
  TermId join(TermId low, TermId high) {
    return raw(Op::concat, terms.width(low) + terms.width(high), low, high);
  }

  // Has the code rewrite TERM, and Z3 prove the result.
  void prove(TermId term) {
    const TermId normal = normaliser.normal(remade(term));
    if (normal != term)
      expect_valid(encode(term) == encode(normal),
                   spell(terms, term) + " is not " + spell(terms, normal));
  }

  void expect_valid(const z3::expr &claim, const std::string &complaint) {
    z3::params polynomials(context); // Products are slow to prove bit by bit.
    polynomials.set("som", true);
    if (claim.simplify(polynomials).is_true())
      return;
    solver_.push();
    solver_.add(!claim);
    EXPECT_EQ(solver_.check(), z3::unsat) << complaint;
    solver_.pop();
  }

  // The meaning of ID, written apart from core/proof/evaluation.cc.
  z3::expr encode(TermId id) {
    const Term term = terms[id];
    const auto operand = [&](unsigned i) { return encode(term.operands[i]); };
    const auto bit = [&](const z3::expr &truth) {
      return z3::ite(truth, context.bv_val(1, 1), context.bv_val(0, 1));
    };
    switch (term.op) {
    case Op::number:
      return context.bv_val(term.detail, term.width);
    case Op::variable:
      return context.bv_const(spell(terms, id).c_str(), term.width);
    case Op::add:
      return operand(0) + operand(1);
    case Op::subtract:
      return operand(0) - operand(1);
    case Op::multiply:
      return operand(0) * operand(1);
    case Op::bit_and:
      return operand(0) & operand(1);
    case Op::bit_or:
      return operand(0) | operand(1);
    case Op::bit_xor:
      return operand(0) ^ operand(1);
    case Op::sign_extend:
      return z3::sext(operand(0), term.width - terms.width(term.operands[0]));
    case Op::extract:
      return operand(0).extract(term.detail + term.width - 1, term.detail);
    case Op::concat:
    case Op::compare:
      return z3::concat(operand(1), operand(0));
    case Op::equal:
      return bit(operand(0) == operand(1));
    case Op::less:
      return bit(z3::ult(operand(0), operand(1)));
    case Op::less_signed:
      return bit(operand(0) < operand(1));
    case Op::select:
      return z3::ite(operand(0) == context.bv_val(1, 1), operand(1), operand(2));
    case Op::test:
      return bit(holds(static_cast<Relation>(term.detail), operand(0)));
    // Any function that commutes, and any that can be undone for each address.
    case Op::symmetric:
      return unknown(z3::concat(operand(0), operand(1)), term.width) |
             unknown(z3::concat(operand(1), operand(0)), term.width);
    case Op::pack:
      return operand(1) + unknown(operand(0), term.width);
    case Op::unpack:
      return operand(1) - unknown(operand(0), term.width);
    default:
      ADD_FAILURE() << "no meaning for " << spell(terms, id);
      return context.bv_val(0, term.width);
    }
  }

  Normaliser normaliser{terms};
  z3::context context;

private:
  TermId remade(TermId id) {
    const Term term = terms[id];
    Operands operands = term.operands;
    for (unsigned i = 0; i < term.arity(); ++i)
      operands[i] = remade(operands[i]);
    return terms.make(term.op, term.width, term.detail, operands[0], operands[1],
                      operands[2]);
  }

  z3::expr unknown(const z3::expr &argument, unsigned width) {
    return context.function("unknown", argument.get_sort(),
                            context.bv_sort(width))(argument);
  }

  static z3::expr holds(Relation relation, const z3::expr &flags) {
    const unsigned width = flags.get_sort().bv_size() / 2;
    const z3::expr a = flags.extract(width - 1, 0);
    const z3::expr b = flags.extract(2 * width - 1, width);
    const z3::expr relations[] = {a == b, z3::ult(a, b), z3::ugt(a, b), a<b, a> b};
    return relations[static_cast<std::size_t>(relation)];
  }

  z3::solver solver_{context};
};

// The variables and parameters of the cases on one width.
struct Case : Bench {
  explicit Case(unsigned bits)
      : width(bits), x(terms.variable(0, bits)), y(terms.variable(1, bits)),
        z(terms.variable(2, bits)) {
    const std::uint64_t top = std::uint64_t{1} << (width - 1);
    if (width == narrow) {
      for (std::uint64_t value = 0; value <= mask_of(narrow); ++value)
        numbers.push_back(terms.number(width, value));
    } else {
      for (const std::uint64_t value : {0UL, 1UL, 8UL, 0xff0UL, top - 1, top, ~0UL})
        numbers.push_back(terms.number(width, value));
    }
    const std::vector<unsigned> seams =
        width == narrow ? std::vector{0U, 1U, 2U, 3U, 4U}
                        : std::vector{0U, 3U, width / 2, width - 1, width};
    for (const unsigned first : seams)
      for (const unsigned end : seams)
        if (first < end)
          fields.emplace_back(first, end - first);
  }

  TermId low(TermId whole) { return bits(whole, 0, width / 2); }
  TermId halves() { return join(low(x), low(y)); }
  TermId extended(TermId part) { return raw(Op::sign_extend, width, part); }
  void prove_fields(TermId whole) {
    for (const auto &[offset, count] : fields)
      prove(bits(whole, offset, count));
  }
  template <typename Build> void prove_for_numbers(Build build) {
    for (const TermId c : numbers)
      prove(build(c));
  }

  unsigned width;
  TermId x, y, z;
  std::vector<TermId> numbers;
  std::vector<std::pair<unsigned, unsigned>> fields;
};

void prove_loads_after_stores(Case &t) {
  constexpr unsigned byte = 8;
  const unsigned width = std::max(t.width, byte);
  const TermId place = t.terms.variable(3, width);
  const TermId value = t.terms.variable(4, 4 * byte);
  const z3::expr before =
      t.context.constant("memory", t.context.array_sort(t.context.bv_sort(width),
                                                        t.context.bv_sort(byte)));
  z3::expr after = before;
  for (int i = 0; i < 4; ++i)
    after = z3::store(after, t.encode(place) + i,
                      t.encode(value).extract(byte * i + byte - 1, byte * i));
  for (int distance = -9; distance <= 5; ++distance)
    for (const int bytes : {1, 2, 4, 8}) {
      const TermId address =
          t.terms.binary(Op::add, place, t.terms.number(width, distance));
      const auto load = [&](const z3::expr &memory) {
        z3::expr whole = z3::select(memory, t.encode(address));
        for (int i = 1; i < bytes; ++i)
          whole = z3::concat(z3::select(memory, t.encode(address) + i), whole);
        return whole;
      };
      if (const auto known =
              t.normaliser.after_store(address, bytes * byte, place, value))
        t.expect_valid(load(after) ==
                           (*known == no_id ? load(before) : t.encode(*known)),
                       std::to_string(bytes) + " bytes at " + std::to_string(distance));
    }
}

// The compiler warns if a rule has no case.
void prove_cases_of(Rule rule, Case &t) {
  const unsigned width = t.width;
  const TermId x = t.x;
  const TermId y = t.y;
  const TermId z = t.z;
  const TermId zero = t.numbers.front();
  const TermId flag = t.terms.variable(5, 1);
  switch (rule) {
  case Rule::extract_all:
    return t.prove_fields(x);
  case Rule::extract_of_number:
    for (const TermId c : t.numbers)
      t.prove_fields(c);
    return;
  case Rule::extract_of_extract:
    return t.prove_fields(t.bits(t.terms.variable(3, 2 * width), 1, width));
  case Rule::extract_of_concat:
    return t.prove_fields(t.halves());
  case Rule::join_numbers:
    return t.prove_for_numbers(
        [&](TermId c) { return t.join(t.low(c), t.join(t.bits(c, 1, 2), x)); });
  case Rule::join_extracts:
    for (const TermId whole : {x, t.extended(t.low(y))})
      for (const auto &[offset, count] : t.fields)
        for (const auto &[next, more] : t.fields)
          t.prove(t.join(t.bits(whole, offset, count), t.bits(whole, next, more)));
    return;
  case Rule::regroup_concat:
    return t.prove(t.join(t.join(x, y), z));
  case Rule::join_offsets:
    for (const TermId d : t.numbers)
      t.prove_for_numbers(
          [&](TermId c) { return t.op(Op::add, t.op(Op::add, x, c), d); });
    return;
  case Rule::undo_packing:
    for (const TermId address : {x, z}) {
      t.prove(t.op(Op::unpack, address, t.op(Op::pack, x, y)));
      t.prove(t.op(Op::pack, address, t.op(Op::unpack, x, y)));
    }
    return;
  case Rule::fold_numbers:
    for (const TermId d : t.numbers) {
      for (const Op op : bitwise)
        t.prove_for_numbers([&](TermId c) { return t.op(op, c, d); });
      for (const Op op : {Op::equal, Op::less, Op::less_signed})
        t.prove_for_numbers([&](TermId c) { return t.raw(op, 1, c, d); });
      t.prove(t.extended(t.low(d)));
    }
    return;
  case Rule::commute:
    for (const Op op : {Op::multiply, Op::symmetric}) {
      t.prove(t.op(op, x, y));
      t.prove(t.op(op, y, x));
    }
    return;
  case Rule::collect_sum:
    for (const Op op : arithmetic)
      for (const Op inner : {Op::add, Op::subtract}) {
        t.prove_for_numbers([&](TermId c) { return t.op(op, t.op(inner, x, y), c); });
        t.prove_for_numbers([&](TermId c) {
          return t.op(inner, t.op(op, c, x), t.op(inner, y, t.op(Op::add, x, c)));
        });
      }
    return;
  case Rule::truncate_operands:
    for (const Op op : bitwise)
      t.prove_fields(t.op(op, x, y));
    for (const Op op : arithmetic)
      t.prove(t.low(t.op(op, x, y)));
    return;
  case Rule::narrow_extract:
    for (const Op op : arithmetic)
      if (op != Op::multiply || width == narrow) // Out of Z3's reach on a wide word.
        t.prove_fields(t.op(op, x, y));
    return;
  case Rule::extract_of_multiple:
    for (const TermId c : t.numbers)
      t.prove_fields(t.op(Op::multiply, x, c));
    return;
  case Rule::extract_of_extension:
    return t.prove_fields(t.extended(t.low(x)));
  case Rule::extend_twice:
    return t.prove(t.extended(t.raw(Op::sign_extend, width - 1, t.low(x))));
  case Rule::extend_high_part:
    return t.prove(t.extended(t.join(t.low(x), flag)));
  case Rule::bitwise_identity:
  case Rule::mask_as_concat:
  case Rule::complement_as_sum:
    for (const Op op : bitwise) {
      t.prove(t.op(op, x, x));
      t.prove_for_numbers([&](TermId c) { return t.op(op, x, c); });
    }
    return;
  case Rule::bitwise_regroup:
    for (const Op op : bitwise)
      t.prove_for_numbers([&](TermId c) {
        return t.op(op, t.op(op, t.op(op, c, z), x),
                    t.op(op, t.op(op, y, x), t.numbers[3]));
      });
    return;
  case Rule::bitwise_of_concat:
    for (const Op op : bitwise)
      t.prove_for_numbers([&](TermId c) { return t.op(op, t.halves(), c); });
    return;
  case Rule::test_of_compare:
    for (unsigned kind = 0; kind <= static_cast<unsigned>(Relation::greater_signed);
         ++kind)
      t.prove(
          t.raw(Op::test, 1, t.raw(Op::compare, 2 * width, x, y), no_id, no_id, kind));
    return;
  case Rule::equal_as_difference:
    t.prove_for_numbers(
        [&](TermId c) { return t.raw(Op::equal, 1, t.op(Op::add, x, c), y); });
    return t.prove_for_numbers(
        [&](TermId c) { return t.raw(Op::equal, 1, y, t.op(Op::add, x, c)); });
  case Rule::zero_test:
    t.prove(t.raw(Op::equal, 1, t.join(t.low(x), t.low(zero)), zero));
    return t.prove(t.raw(Op::equal, 1, flag, t.terms.number(1, 0)));
  case Rule::number_on_right:
    for (const Op op : {Op::less, Op::less_signed}) {
      t.prove_for_numbers([&](TermId c) { return t.raw(op, 1, c, x); });
      t.prove_for_numbers([&](TermId c) { return t.raw(op, 1, x, c); });
    }
    return;
  case Rule::select_known:
    for (const unsigned truth : {0, 1})
      t.prove(t.raw(Op::select, width, t.terms.number(1, truth), x, y));
    return t.prove(t.raw(Op::select, width, flag, x, x));
  case Rule::select_negated:
    return t.prove(t.raw(Op::select, width, t.terms.complement(flag), x, y));
  case Rule::load_past_store:
  case Rule::forward_store:
    return prove_loads_after_stores(t);
  }
}

class RuleTest : public testing::TestWithParam<unsigned> {};

TEST_P(RuleTest, FiresAndIsProvedByZ3) {
  const auto rule = static_cast<Rule>(GetParam());
  for (const unsigned width : widths) {
    Case t(width);
    prove_cases_of(rule, t);
    EXPECT_TRUE(t.terms.has_fired(rule)) << "on " << width << " bits";
  }
}

INSTANTIATE_TEST_SUITE_P(Proof, RuleTest, testing::Range(0U, num_rules));

TermId any_term(Bench &t, unsigned width, int depth) {
  using test::below;
  constexpr unsigned widest = 8;
  const auto part = [&](unsigned bits) { return any_term(t, bits, depth - 1); };
  const unsigned kind = depth == 0 ? below(2) : below(9);
  const unsigned less = 1 + below(width);
  if (kind == 0)
    return t.bits(t.terms.variable(below(2), widest), below(widest - width + 1), width);
  if (kind == 1)
    return t.terms.number(width, below(1U << width));
  if (kind == 2 && width < widest)
    return t.bits(part(widest), below(widest - width + 1), width);
  if (kind == 3 && less < width)
    return t.join(part(less), part(width - less));
  if (kind == 4 && less < width)
    return t.raw(Op::sign_extend, width, part(less));
  if (kind == 5) {
    const Op relations[] = {Op::equal, Op::less, Op::less_signed};
    return t.raw(Op::select, width,
                 t.raw(relations[below(3)], 1, part(less), part(less)), part(width),
                 part(width));
  }
  return t.op(below(2) != 0 ? arithmetic[below(3)] : bitwise[below(3)], part(width),
              part(width));
}

TEST(Rules, TogetherKeepTheMeaningOfAnyTerm) {
  Bench t;
  test::check_property(1500, [&] { t.prove(any_term(t, 1 + test::below(8), 4)); });
}

TEST(Evaluation, AgreesWithZ3) {
  Bench t;
  test::check_property(300, [&] {
    const TermId term = any_term(t, 1 + test::below(8), 3);
    const std::uint64_t values[] = {test::below(256), test::below(256)};
    const std::uint64_t value =
        evaluate(t.terms, term, [&](const Term &leaf, const Values &) {
          return values[leaf.variable()];
        });
    const auto has_value = [&](VariableId variable) {
      return t.encode(t.terms.variable(variable, 8)) ==
             t.context.bv_val(values[variable], 8);
    };
    t.expect_valid(
        z3::implies(has_value(0) && has_value(1),
                    t.encode(term) == t.context.bv_val(value, t.terms.width(term))),
        spell(t.terms, term));
  });
}

} // namespace
} // namespace preplus::proof
