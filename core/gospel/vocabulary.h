// The types, attributes, functions and named constants of Gospel.

#ifndef PREPLUS_CORE_GOSPEL_VOCABULARY_H
#define PREPLUS_CORE_GOSPEL_VOCABULARY_H

#include <array>
#include <string_view>

#include "core/base/basics.h"

namespace preplus::gospel {

// Each is a bit, so that a parameter can take several.
enum class Type : unsigned {
  none = 0,
  truth = 1 << 0,
  value = 1 << 1, // A number, an operand, or arithmetic on those.
  opcode = 1 << 2,
  kind = 1 << 3,
  statement = 1 << 4,
  loop = 1 << 5,
  part = 1 << 6, // The head or the end of a loop.
  set = 1 << 7,
  uses = 1 << 8, // The occurrences of a variable in some code.
  test = 1 << 9, // An `if' that an action adds.
  arm = 1 << 10,
};

constexpr Type operator|(Type a, Type b) { return Type(unsigned(a) | unsigned(b)); }
constexpr bool among(Type type, Type types) {
  return (unsigned(type) & unsigned(types)) != 0;
}

constexpr Type any_code = Type::statement | Type::loop | Type::part | Type::set;

// Such as "a statement or a loop".
std::string describe(Type types);

enum class OperandKind { none, constant, variable, memory, address, expression };

// clang-format off
enum class Opcode {
  assign, convert, plus, minus, mult, div, mod, negate, bit_and, bit_or, bit_xor,
  bit_not, shift_left, shift_right, compare, operation, phi, call, branch, other,
};

enum class Op {
  // Leaves.
  number, constant, name,
  // Operators.
  logical_and, logical_or, logical_not, equal, unequal, less, less_equal, greater,
  greater_equal, plus, minus, times, divide, modulo, negate, shift_left, shift_right,
  bit_and, bit_or, bit_xor,
  // Attributes.
  opcode, opr1, opr2, opr3, opr4, rhs, next, prev, effects, speculable, reads, writes,
  count, line, head, end, body, lcv, init, final, step, trips, entered, counted,
  parallel, depth, size, then_arm, else_arm,
  // Functions.
  type, is_integer, is_unsigned, is_real, eval, fits, min, max, abs, log2, mem, path,
  set_union, set_inter, dominates, anticipated, operand, accepts, flow_dep, anti_dep,
  out_dep, dep, ctrl_dep,
  // Actions.
  move, add, add_test, remove, copy, modify, forall, when,
};
// clang-format on

constexpr bool is_attribute(Op op) { return op >= Op::opcode && op <= Op::else_arm; }
constexpr bool is_data_dependence(Op op) { return op >= Op::flow_dep && op <= Op::dep; }

struct Signature {
  std::string_view spelling;
  Op op;
  Type result;
  std::array<Type, 2> parameters;

  std::size_t arity() const { return parameters[1] == Type::none ? 1 : 2; }
};

struct NamedConstant {
  std::string_view spelling;
  Type type;
  int value;
};

Span<Signature> attributes();
Span<Signature> functions();
Span<NamedConstant> named_constants();

// The entry of TABLE with this SPELLING, which is in lower case, or null.
template <typename T> const T *find(Span<T> table, std::string_view spelling) {
  for (const T &entry : table)
    if (entry.spelling == spelling)
      return &entry;
  return nullptr;
}

// Null unless OP is an attribute or a function.
const Signature *signature_of(Op op);

} // namespace preplus::gospel

#endif
