// Gen/kill data flow, for all columns of a bit matrix at once.

#ifndef PREPLUS_CORE_GRAPH_DATAFLOW_H
#define PREPLUS_CORE_GRAPH_DATAFLOW_H

#include "core/base/bit-matrix.h"
#include "core/graph/flow-graph.h"

namespace preplus {

enum class Direction { forward, backward };

// The paths on which a fact must have been generated, for it to hold.
enum class Paths {
  some,
  // Every path that ends.  A cycle that leaves the fact alone preserves it.
  all_finite,
  // Every path, even one that goes round a cycle for ever.
  all,
};

// Solves
//
//   before(b) = meet of after(n) over the neighbours n upstream of b
//   after(b)  = GEN(b) | (before(b) & ~KILL(b))
//
// and returns after(): the facts at block exits if the problem runs forward, and
// at block entries if it runs backward.  Nothing holds before a block that has no
// neighbour upstream.
BitMatrix solve_dataflow(const FlowGraph &graph, Direction direction, Paths paths,
                         const BitMatrix &gen, const BitMatrix &kill);

// Stores before(BLOCK) in FACTS, given the solution AFTER.
void meet(const FlowGraph &graph, Direction direction, Paths paths,
          const BitMatrix &after, BlockId block, Word *facts);

// Calls UPDATE on every block, and again on those downstream of a block for which
// it returned true, until none is left.  This is the engine of solve_dataflow, for
// equations that have another form.
template <typename Update>
void iterate_to_fixpoint(const FlowGraph &graph, Direction direction, Update update) {
  const bool forward = direction == Direction::forward;
  const std::size_t blocks = graph.num_blocks();
  std::vector<char> stale(blocks, 1);
  for (std::size_t left = blocks; left != 0;)
    for (std::size_t i = 0; i < blocks; ++i) {
      const BlockId b = graph.order()[forward ? i : blocks - 1 - i];
      if (!stale[b])
        continue;
      stale[b] = 0;
      --left;
      if (!update(b))
        continue;
      for (const EdgeId e : forward ? graph.succs(b) : graph.preds(b)) {
        char &flag = stale[forward ? graph.to(e) : graph.from(e)];
        left += flag == 0;
        flag = 1;
      }
    }
}

// Adds to BLOCKS all that lie downstream of them, along edges that FOLLOW accepts.
template <typename Follow>
void extend(const FlowGraph &graph, Direction direction, IdSet &blocks, Follow follow) {
  const bool forward = direction == Direction::forward;
  for (std::size_t i = 0; i < blocks.size(); ++i)
    for (const EdgeId e : forward ? graph.succs(blocks[i]) : graph.preds(blocks[i]))
      if (follow(e))
        blocks.insert(forward ? graph.to(e) : graph.from(e));
}

} // namespace preplus

#endif
