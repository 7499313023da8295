// The facts about a program that actions change and conditions test.

#ifndef PREPLUS_CORE_GOSPEL_FACTS_H
#define PREPLUS_CORE_GOSPEL_FACTS_H

#include "core/gospel/specification.h"

namespace preplus::gospel {

// From the most telling to the least.
enum class Fact {
  loop,          // A loop exists.
  statement,     // A statement exists.
  copy,          // An operation has become a plain assignment.
  constant,      // An operand or a bound is a constant.
  pairing,       // Two loops are tight or adjacent.
  mark,          // A loop is marked as parallel.
  variable_flow, // A variable carries a dependence.
  memory_flow,   // Memory does.
  counted,       // A loop is counted.
  size,          // A loop has many statements.
  // These only change; there is no more or less of them.
  bounds,
  direction,
  position,
  opcode,
  operand,
};

// A set of bits.
using Ways = unsigned;
constexpr Ways more = 1, less = 2, either = more | less;

constexpr Ways opposite(Ways ways) { return ways == either ? ways : ways ^ either; }

// An action that moves a fact, or a condition that is helped when it moves.
struct Link {
  Fact fact;
  Ways ways;
  Position position;
  // It comes of how the engine keeps GIMPLE valid, and not of what the action says.
  bool is_incidental = false;
};

std::vector<Link> changes_of(const Specification &specification);
std::vector<Link> needs_of(const Specification &specification);

// What the precondition says that VALUE is, if it does.
std::optional<OperandKind> known_kind(const Specification &specification,
                                      const Node &value);
// Whether the precondition rules out that CODE writes memory.
bool writes_no_memory(const Specification &specification, const Node &code);

} // namespace preplus::gospel

#endif
