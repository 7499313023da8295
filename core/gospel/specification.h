// A Gospel specification as a tree.  docs/gospel-language.md describes the language.

#ifndef PREPLUS_CORE_GOSPEL_SPECIFICATION_H
#define PREPLUS_CORE_GOSPEL_SPECIFICATION_H

#include <optional>
#include <string_view>

#include "core/gospel/subscripts.h"
#include "core/gospel/vocabulary.h"

namespace preplus::gospel {

constexpr std::size_t max_bytes = 65536;
constexpr std::size_t max_names = 64;
constexpr std::size_t max_clauses = 64;
constexpr unsigned max_nesting = 64;
constexpr std::size_t max_levels = 6;

// A stretch of the text.  Lines and columns count from 1, and a tab is one column.
struct Position {
  unsigned line = 1;
  unsigned column = 1;
  std::size_t begin = 0;
  std::size_t end = 0;
};

struct Fault {
  Position position;
  std::string cause;
};

using NameId = std::uint32_t;

// An expression or an action.  The object of an attribute is its first argument.
struct Node {
  Op op = Op::number;
  Type type = Type::none;
  Position position;
  // A number, a truth value, an Opcode, an OperandKind or a NameId.
  std::int64_t number = 0;
  std::vector<Node> arguments;
  // Of a dependence; empty if it names none.
  std::vector<Directions> directions;
  // The actions inside `forall' and `if'.
  std::vector<Node> body;
};

// What the paper's DECLARATION introduces, and what an action creates.
struct Name {
  std::string spelling;
  Type type;
  bool is_created;
};

enum class Pairing { nested, tight, adjacent };

struct LoopPair {
  Pairing pairing;
  NameId first;
  NameId second;
  Position position;
};

enum class Quantifier { any, all, no };

struct Clause {
  Quantifier quantifier;
  std::vector<NameId> names;
  // All of them must hold.
  std::vector<Node> conditions;
  Position position;
};

// The loop that one element of a direction vector speaks of.  Two adjacent loops share
// a level, as if they were fused.
struct Level {
  NameId loop;
  NameId adjacent = no_id;
};

struct Specification {
  std::string name;
  std::string text;
  // Whether it is also applied at the points that it creates.
  bool repeats = false;
  std::vector<Name> names;
  std::vector<LoopPair> pairs;
  // Those of CODE_PATTERN, then those of DEPEND.
  std::vector<Clause> clauses;
  std::vector<Node> actions;

  // The type check finds these.
  std::vector<Level> levels;
  bool has_directions = false;
  // Whether the actions change the shape of a loop, and not just statements.
  bool rebuilds_loops = false;

  // The text at POSITION, on one line and without comments.
  std::string quote(const Position &position) const;
};

// FAULT as FILE:LINE:COLUMN: CAUSE.
std::string describe(const Fault &fault, const std::string &file);

// Parses and checks TEXT into RESULT, or returns its first fault.
std::optional<Fault> read_specification(std::string_view text, Specification &result);

// The second half of that.
std::optional<Fault> check_types(Specification &specification);

// If PLACE is `X.prev', which in an action means just before X, returns X.
inline const Node *before_what(const Node &place) {
  return place.op == Op::prev ? &place.arguments[0] : nullptr;
}

// The name that NODE starts with, as L in L.head.prev, or no_id.
NameId root_name(const Node &node);

} // namespace preplus::gospel

#endif
