// A path profile, and sets of its paths as bit vectors.

#ifndef PREPLUS_CORE_PATHS_PATH_SETS_H
#define PREPLUS_CORE_PATHS_PATH_SETS_H

#include "core/base/bit-matrix.h"
#include "core/graph/flow-graph.h"

namespace preplus {

// An acyclic path.  A run of a function is a series of them.
struct Path {
  std::vector<BlockId> blocks;
  // The block where the following path starts, or no_id.
  BlockId next = no_id;
  Count count = 0;
};

using PathProfile = std::vector<Path>;

// The analysis looks at no more than this many paths of a function.
constexpr std::size_t max_hot_paths = 1024;

// Paths that add up to the edge counts, hottest first.  Each takes, at every block, the
// edge with the most count left over.
PathProfile estimate_hot_paths(const FlowGraph &graph, Span<Count> edge_count);

// The hottest of PATHS, which were measured on a graph of OLD_BLOCKS blocks, as they
// run through GRAPH.  That is the same graph, with new blocks on some of its edges.
PathProfile follow_hot_paths(const FlowGraph &graph, std::size_t old_blocks,
                             PathProfile paths);

// Each matrix has a column for each path.
struct PathSets {
  PathSets(const FlowGraph &graph, const PathProfile &paths);

  // For the reversed graph.
  PathSets reversed() &&;

  std::size_t words() const { return on_edge.words(); }
  // The count of the paths in BITS, which is word number INDEX of a set.
  Weight weight(Word bits, std::size_t index) const;

  std::vector<Count> counts;
  BitMatrix on_edge;
  // Per block.  The paper calls the first OnPs.
  BitMatrix on_block;
  BitMatrix starting;
  BitMatrix ending;
  // Per block: a number that grows along each path.
  std::vector<std::uint32_t> rank;
};

} // namespace preplus

#endif
