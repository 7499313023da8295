// Flow graphs in which blocks have been copied.

#ifndef PREPLUS_CORE_GRAPH_DUPLICATION_H
#define PREPLUS_CORE_GRAPH_DUPLICATION_H

#include "core/graph/frequency.h"
#include "core/graph/flow-graph.h"

namespace preplus {

// What may be copied, and how large it is.
struct CopyRules {
  CopyRules() = default;
  // Allows everything, and gives each block size 1.
  explicit CopyRules(const FlowGraph &graph)
      : size(graph.num_blocks(), 1), uncopyable(graph.num_blocks()),
        fixed(graph.num_edges()) {}

  std::size_t size_of(Span<BlockId> blocks) const;

  // Per block.  No size is zero, so that a limit on growth ends all copying.
  std::vector<std::uint32_t> size;
  std::vector<bool> uncopyable;
  // Per edge: it, and every copy of it, must keep its target.
  std::vector<bool> fixed;
};

// One more copy of some blocks.  The lists are sorted.
struct Duplication {
  std::vector<BlockId> blocks;
  // Edges that now lead to the copy of their target, from any version of their source.
  std::vector<EdgeId> diverted;
  // Edges that lead from copy to copy, and from original to original.  All others lead
  // to the original.
  std::vector<EdgeId> inner;

  void sort();
  // The fact "control is in the copy", for frequency analysis.
  Carries carries(EdgeId e) const;
};

// The outcome of any number of duplications: the part of a plan that precedes motion.
// The original blocks and edges keep their ids.
struct Restructuring {
  Restructuring() = default;
  // Copies nothing.
  explicit Restructuring(const FlowGraph &original);

  // The same with DUPLICATION applied.  EDGE_COUNT belongs to this graph.
  Restructuring with(const Duplication &duplication,
                     const std::vector<Count> &edge_count) const;

  // The counts of this graph's blocks or edges, given those of the original's.
  std::vector<Count> block_counts(const std::vector<Count> &original) const;
  std::vector<Count> edge_counts(const std::vector<Count> &original) const;

  FlowGraph graph;
  std::vector<BlockId> block_origin;
  std::vector<EdgeId> edge_origin;
  // Per block: the part of its origin's executions that it takes.  An edge profile
  // knows of no correlation, so all versions of a block branch alike.
  std::vector<double> share;
};

// The same rules for the graph of COPIES.
CopyRules restructured(const CopyRules &rules, const Restructuring &copies);

} // namespace preplus

#endif
