// A function as the prover sees it: blocks of actions on variables and on one state.
//
// Its terms are written for the side `before', and read state 0.  A `result' in them
// has no operand: it belongs to the last effect of its statement.

#ifndef PREPLUS_CORE_PROOF_PROGRAM_H
#define PREPLUS_CORE_PROOF_PROGRAM_H

#include <functional>

#include "core/proof/terms.h"

namespace preplus::proof {

// Stands for one memory operand, in questions to the alias oracle.
using Reference = std::uint32_t;

// The actions of one statement all read the values from before it.
struct Action {
  enum Kind : std::uint8_t {
    // The variable `subject' gets `value'.
    assign,
    // Effects: both sides must have the same ones, in the same order, on equal terms. A
    // store's subject is its reference.
    store,
    effect,
    // `value' stands for an operation that goes wrong on some operands.  The side
    // `after'
    // may evaluate it only where the side `before' does on every path onward, or has on
    // every path so far, with no barrier in between.  Its subject is a hint, which
    // occurrences of one operation are likely to share.
    trap,
    // Shows that the same would not go wrong, and needs no excuse itself.
    witness,
  };

  enum Flag : std::uint8_t {
    // Of an effect.
    writes_any_memory = 1,
    changes_hidden_state = 2,
    // It may not return, may unmap memory, or must not be overtaken by a trap.
    is_barrier = 4,
    // The store may write more than its value, or nothing.
    is_inexact = 8,
    // Of an assignment: it only passes on some of its variable, which may be dead.
    is_passive = 16,
  };

  Kind kind;
  std::uint8_t flags = 0;
  bool ends_statement = false;
  std::uint32_t subject = 0;
  TermId value = no_id;
  TermId address = no_id;

  bool is_effect() const { return kind == store || kind == effect; }
  bool operator==(const Action &other) const {
    return kind == other.kind && flags == other.flags && value == other.value &&
           ends_statement == other.ends_statement && subject == other.subject &&
           address == other.address;
  }
};

struct Block {
  // Its actions.
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  // What decides the successor, evaluated at the block's end; or no_id.  If it has one
  // bit, then 1 leads to the first successor and 0 to the second.
  TermId choice = no_id;
  std::vector<BlockId> successors = {};
  // A hint: it neither is nor copies a block of the other side.  A wrong hint can only
  // make the proof fail.
  bool is_new = false;

  bool decides() const { return choice != no_id || successors.size() != 1; }
};

// It starts in block 0, which nothing leads back to.
struct Program {
  std::vector<Block> blocks;
  std::vector<Action> actions;

  Span<Action> actions_of(BlockId b) const {
    return {actions.data() + blocks[b].first, actions.data() + blocks[b].last};
  }
};

// What the two sides share.
struct World {
  struct Variable {
    unsigned width;
    // Whether it has a value on entry.
    bool is_input;
  };
  std::vector<Variable> variables;

  // Whether STORE may change what LOAD reads, where their addresses do not tell.  The
  // load is SIDE's, and follows the store there.
  std::function<bool(Reference load, Reference store, Side side)> may_alias;
};

} // namespace preplus::proof

#endif
