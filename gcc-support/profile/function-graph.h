// The current function's flow graph and profile, as core sees them.

#ifndef PREPLUS_GCC_SUPPORT_PROFILE_FUNCTION_GRAPH_H
#define PREPLUS_GCC_SUPPORT_PROFILE_FUNCTION_GRAPH_H

#include "gcc-support/base/gcc-compat.h"

#include "core/motion/problem.h"

namespace preplus {

// Whether FUN ran in training, so that its counts are measurements.  Under `stress',
// every function passes for one that did.
bool has_measured_profile(function *fun);

inline Count count_or(profile_count count, Count unknown) {
  return count.initialized_p() ? static_cast<Count>(count.to_gcov_type()) : unknown;
}

// For a pass that changes the graph as it goes, and so cannot use a FunctionGraph.
// Under `stress', everything has run once.
Count steering_count(profile_count count);

// The statements or insns of the current function, and how often they ran in all.
struct FunctionSize {
  std::size_t size = 0;
  Weight executed = 0;
};
FunctionSize function_size();

// Whether the current function is small enough to analyse.
bool within_size_budget();
// Says, under -Wdisabled-optimization, that it is not.
void warn_of_size_budget();

// A snapshot: any change to GCC's graph invalidates it.  A block's id is its index,
// so ids that GCC has freed are blocks without edges.
class FunctionGraph {
public:
  FunctionGraph();

  const FlowGraph &flow() const { return flow_; }
  edge gcc_edge(EdgeId e) const { return edges_[e]; }
  static basic_block gcc_block(BlockId b) { return BASIC_BLOCK_FOR_FN(cfun, b); }
  Count count(basic_block bb) const { return block_count_[bb->index]; }
  Count count(EdgeId e) const { return edge_count_[e]; }
  Span<Count> edge_counts() const { return edge_count_; }
  EdgeId id_of(edge e) const {
    return incoming_[first_incoming_[e->dest->index] + e->dest_idx];
  }

  // Returns an empty problem with this graph and these counts.
  Problem make_problem(std::size_t exprs) const;
  // The same with every edge turned round, for sinking.
  Problem make_reversed_problem(std::size_t exprs) const;

private:
  Problem with_counts(Problem problem) const;

  FlowGraph flow_;
  std::vector<edge> edges_;
  // The ids of the edges into each block, in GCC's order.
  std::vector<std::uint32_t> first_incoming_;
  std::vector<EdgeId> incoming_;
  std::vector<Count> block_count_;
  std::vector<Count> edge_count_;
};

} // namespace preplus

#endif
