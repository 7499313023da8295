// A code motion problem, and a plan that solves it.
//
// The problem gives the local properties of every expression in every block, and
// says nothing of instructions.  A plan keeps each expression that it moves in a
// temporary.  No value is available on entry to a block without predecessors.
//
// Sinking an assignment is the same problem on the reversed graph:
//
//   the temporary is live    the assignment is overdue
//   ANTLOC                   the block ends with the assignment, and nothing needs it
//   AVLOC                    the destination is dead on entry to the block
//   KILL                     the destination is read or written, or an operand written

#ifndef PREPLUS_CORE_MOTION_PROBLEM_H
#define PREPLUS_CORE_MOTION_PROBLEM_H

#include <optional>

#include "core/base/bit-matrix.h"
#include "core/graph/flow-graph.h"

namespace preplus {

// Where expressions that are not safe to speculate may be evaluated.  One is safe
// on an edge if all paths from the edge, or all paths to it, meet a witness before
// anything interrupts them.  A witness is an operation of the original program that
// goes wrong whenever the expression would.
struct Hazards {
  // The expressions that need a witness.
  BitVector guarded;
  // Per block: it holds a witness before its first interruption; it holds one after
  // its last; it holds an interruption.
  BitMatrix witness_first;
  BitMatrix witness_last;
  BitMatrix interrupts;
};

// What sinking must know besides.  An insertion also runs on the paths that owe
// nothing. That is harmless where the assignment HOLDS: the original program has made
// it, and has changed nothing since that it mentions.  Elsewhere it needs a predicate.
struct Assignments {
  // Per block: the assignment holds at its end, thanks to an occurrence in it; it may
  // cease to hold.
  BitMatrix makes;
  BitMatrix undoes;
  // Those that change their own operand, and so must run just once.  A block with
  // several predecessors kills and undoes them.
  BitVector updates;
};

struct Problem {
  Problem() = default;
  // Makes a problem in which nothing is computed, killed, barred or guarded.
  Problem(FlowGraph flow_graph, std::size_t exprs);

  std::size_t num_exprs() const { return antloc.columns(); }
  std::size_t words() const { return antloc.words(); }

  FlowGraph graph;
  // The counts need not conserve flow.
  std::vector<Count> block_count;
  std::vector<Count> edge_count;

  // Per block.  ANTLOC: it computes the expression before any kill, and the
  // temporary can replace that computation.  AVLOC: it has the value after the last
  // kill, and can save it in the temporary.  Without KILL, the two are equal.
  BitMatrix antloc;
  BitMatrix avloc;
  BitMatrix kill;

  // Per edge: it cannot take an insertion.  This is all that the algorithms know of
  // safety; bar_unsafe_edges derives the part that follows from the hazards.
  BitMatrix barred;
  Hazards hazards;

  // Only in a problem of sinking.
  std::optional<Assignments> sinking;
};

// The assignment that sinks to INSERT runs only if a two-way branch, when it last ran,
// took the edge GUARD.
struct Predicate {
  EdgeId insert;
  EdgeId guard;
};

// What happens to one expression: INSERT, DELETE and COPY of Xue and Cai's
// equation 26.
struct Motion {
  ExprId expr = no_id;
  // Edges that gain a computation into the temporary.
  std::vector<EdgeId> inserts;
  // Blocks whose first computation is replaced by the temporary.
  std::vector<BlockId> deletes;
  // Blocks that store their last value in the temporary.
  std::vector<BlockId> saves;
  // For those insertions that have one.
  std::vector<Predicate> predicates = {};
};

using Plan = std::vector<Motion>;

// For each expression, the blocks where ANTLOC holds: the paper's U-blocks.  A block
// without predecessors is not one (Assumption 3.5), since nothing can serve it.
class UpwardExposed {
public:
  explicit UpwardExposed(const Problem &problem);
  Span<BlockId> of(ExprId expr) const { return blocks_[expr]; }

private:
  std::vector<std::vector<BlockId>> blocks_;
};

// X-AVAL: the expressions whose value every path to a block's exit has computed.
BitMatrix availability(const Problem &problem);

// ANTIN, restricted to the blocks whose every incoming edge can supply the value.
// Hoisting therefore stops below a barred edge, and never needs to insert on one.
BitMatrix anticipability(const Problem &problem, const BitMatrix &avout);

// The expressions with a computation that is redundant on some path.  Under counts
// that conserve flow, no other expression has anything to gain.
std::vector<ExprId> partially_redundant(const Problem &problem);

// Bars each guarded expression from the edges where it is not safe.
void bar_unsafe_edges(Problem &problem);

} // namespace preplus

#endif
