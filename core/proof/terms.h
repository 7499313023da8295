// Terms over bit vectors.  Each exists once, so equal terms have equal ids.

#ifndef PREPLUS_CORE_PROOF_TERMS_H
#define PREPLUS_CORE_PROOF_TERMS_H

#include <array>
#include <optional>

#include "core/base/basics.h"
#include "core/proof/rules.h"

namespace preplus::proof {

using TermId = std::uint32_t;
using VariableId = std::uint32_t;

// The two programs that a proof compares.
enum class Side { before, after };

enum class Op : std::uint8_t {
  // Leaves.  The detail is a value; twice a variable, plus its side; a tag; and the
  // number of effects since the start of a step.
  number,
  variable,
  // The program relies on no value here, so any will do in its place.
  undefined,
  // Memory, and all else that effects change.  The two sides share it.
  state,

  // A function of which nothing is known but that it is one.  The detail names it.
  opaque,
  // The same, of two operands that commute.
  symmetric,
  // (state, address).  The detail is the reference that the alias oracle is asked
  // about.
  load,
  // (state): what no operand shows and a call may change, such as the thread.
  hidden,
  // (state): an output of the effect that led to the state.  The detail numbers it.
  result,

  // On at most 64 bits, wrapping.
  add,
  subtract,
  multiply,
  bit_and,
  bit_or,
  bit_xor,
  sign_extend,

  // The bits from number `detail' up.
  extract,
  // (low, high).
  concat,

  // One bit.
  equal,
  less,
  less_signed,
  // (a, b): the flags.  (flags): whether the Relation in the detail's low byte held.
  compare,
  test,
  // (one bit, if set, if clear).
  select,

  // (address, value): the contents of a spill slot, stored through that address.
  // (address, contents): the value again, if the address is the same.
  pack,
  unpack,
};

enum class Relation : std::uint8_t {
  equal,
  less,
  greater,
  less_signed,
  greater_signed
};

constexpr unsigned max_number_width = 64;

constexpr std::uint64_t mask_of(unsigned width) {
  return width >= max_number_width ? ~std::uint64_t{0}
                                   : (std::uint64_t{1} << width) - 1;
}

constexpr std::int64_t as_signed(std::uint64_t value, unsigned width) {
  const std::uint64_t sign = std::uint64_t{1} << (width - 1);
  return static_cast<std::int64_t>(((value & mask_of(width)) ^ sign) - sign);
}

constexpr bool is_commutative(Op op) {
  return op == Op::add || op == Op::multiply || op == Op::bit_and || op == Op::bit_or ||
         op == Op::bit_xor || op == Op::equal || op == Op::symmetric;
}

using Operands = std::array<TermId, 3>;

struct Term {
  // What a term or any part of it is.
  enum Trait : std::uint8_t {
    has_variable = 1,
    has_state = 2,
    // A state after an effect, which has no meaning outside its step.
    has_later_state = 4,
    has_select = 8,
    has_result = 16,
    // Two such terms need not be equal, though they are spelled alike.
    has_undefined = 32,
  };

  Op op;
  std::uint8_t traits;
  std::uint16_t width;
  // Unused ones are no_id.
  Operands operands;
  std::uint64_t detail;
  // A hash that ignores sides and references, so that twins have the same.
  std::uint32_t shape;
  // Its size as a tree, its height, and its latest state.  Each stops at its maximum.
  std::uint16_t size;
  std::uint8_t depth;
  std::uint8_t latest_state;

  unsigned arity() const {
    return (operands[0] != no_id) + (operands[1] != no_id) + (operands[2] != no_id);
  }
  VariableId variable() const { return static_cast<VariableId>(detail / 2); }
};

// Whether A and B apply the same function, or are the same leaf on either side.
bool have_same_head(const Term &a, const Term &b);

class Terms {
public:
  Terms();

  // A copy, since making a term moves the others.
  Term operator[](TermId id) const { return terms_[id]; }
  Op op(TermId id) const { return terms_[id].op; }
  unsigned width(TermId id) const { return terms_[id].width; }
  std::uint32_t shape(TermId id) const { return terms_[id].shape; }
  bool has(TermId id, unsigned traits) const {
    return (terms_[id].traits & traits) != 0;
  }
  bool is_number(TermId id) const { return op(id) == Op::number; }
  bool is_number(TermId id, std::uint64_t value) const {
    return is_number(id) && terms_[id].detail == (value & mask_of(width(id)));
  }
  bool is_undefined(TermId id) const;
  // If ID is a variable or a part of one: which, and how many of its low bits matter.
  std::optional<std::pair<VariableId, unsigned>> variable_read_by(TermId id) const {
    const Term &term = terms_[id];
    if (term.op == Op::variable)
      return std::pair(term.variable(), term.width);
    if (term.op != Op::extract || op(term.operands[0]) != Op::variable)
      return std::nullopt;
    return std::pair(terms_[term.operands[0]].variable(), term.detail + term.width);
  }
  std::size_t size() const { return terms_.size(); }

  // Applies only the rules that take bits apart, put them together, and add offsets.
  TermId make(Op op, unsigned width, std::uint64_t detail, TermId a = no_id,
              TermId b = no_id, TermId c = no_id);
  // Applies none.
  TermId make_raw(Op op, unsigned width, std::uint64_t detail,
                  const Operands &operands);

  TermId number(unsigned width, std::uint64_t value) {
    return make(Op::number, width, value & mask_of(width));
  }
  TermId variable(VariableId id, unsigned width, Side side = Side::before) {
    return make(Op::variable, width, std::uint64_t{id} * 2 + (side == Side::after));
  }
  TermId state(std::size_t effects) { return make(Op::state, 1, effects); }
  TermId binary(Op op, TermId a, TermId b) { return make(op, width(a), 0, a, b); }
  TermId complement(TermId x) {
    return binary(Op::bit_xor, x, number(width(x), ~std::uint64_t{0}));
  }
  TermId extract(TermId x, unsigned offset, unsigned bits) {
    return make(Op::extract, bits, offset, x);
  }
  TermId concat(TermId low, TermId high) {
    return make(Op::concat, width(low) + width(high), 0, low, high);
  }
  TermId zero_extend(TermId x, unsigned bits) {
    return bits == width(x) ? x : concat(x, number(bits - width(x), 0));
  }
  TermId sign_extend(TermId x, unsigned bits) {
    return bits == width(x) ? x : make(Op::sign_extend, bits, 0, x);
  }
  // WHOLE, with PART in place of its bits from OFFSET up.
  TermId insert(TermId whole, unsigned offset, TermId part);
  TermId relation(Relation kind, TermId a, TermId b);

  // ID with each operand replaced by what REWRITE makes of it.
  template <typename Rewrite> TermId map_operands(TermId id, Rewrite rewrite) {
    const Term term = terms_[id];
    Operands operands = term.operands;
    for (TermId &operand : operands)
      if (operand != no_id)
        operand = rewrite(operand);
    if (operands == term.operands)
      return id;
    return make(term.op, term.width, term.detail, operands[0], operands[1],
                operands[2]);
  }

  // Whether A and B, of one side, differ at most in the references of their loads.
  bool are_alike(TermId a, TermId b) const;

  // Returns RESULT, and notes for the tests that RULE made it.
  TermId by(Rule rule, TermId result) {
    fired_ |= std::uint64_t{1} << static_cast<unsigned>(rule);
    return result;
  }
  bool has_fired(Rule rule) const {
    return (fired_ >> static_cast<unsigned>(rule)) & 1;
  }

private:
  TermId simpler_extract(TermId x, unsigned offset, unsigned bits);
  TermId simpler_concat(TermId low, TermId high);
  TermId simpler_offset(TermId x, std::uint64_t offset);
  TermId inverse(Op op, TermId address, TermId x);
  void describe(Term &term) const;
  void grow();

  std::vector<Term> terms_;
  // An open hash table of ids.
  std::vector<TermId> slots_;
  std::uint64_t fired_ = 0;
};

// Blends VALUE into HASH.
constexpr std::uint64_t blend(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9e3779b97f4a7c15;
  return hash ^ (hash >> 29);
}

} // namespace preplus::proof

#endif
