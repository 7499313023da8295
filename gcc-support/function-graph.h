// The current function's flow graph and profile, as core sees them.

#ifndef PREPLUS_GCC_SUPPORT_FUNCTION_GRAPH_H
#define PREPLUS_GCC_SUPPORT_FUNCTION_GRAPH_H

#include "gcc-support/gcc-compat.h"

#include "core/problem.h"

namespace preplus {

// Whether FUN ran in training, so that its counts are measurements.  Under `stress',
// every function passes for one that did.
bool has_measured_profile(function *fun);

// Whether FUN is small enough to analyse.  If it is not, -Wdisabled-optimization
// says so.
bool within_size_budget(function *fun);

// A snapshot: any change to GCC's graph invalidates it.  A block's id is its index,
// so ids that GCC has freed are blocks without edges.
class FunctionGraph {
public:
  FunctionGraph();

  const FlowGraph &flow() const { return flow_; }
  edge gcc_edge(EdgeId e) const { return edges_[e]; }
  static basic_block gcc_block(BlockId b) { return BASIC_BLOCK_FOR_FN(cfun, b); }
  Count count(basic_block bb) const { return block_count_[bb->index]; }

  // Returns an empty problem with this graph and these counts.
  Problem make_problem(std::size_t exprs) const;

private:
  FlowGraph flow_;
  std::vector<edge> edges_;
  std::vector<Count> block_count_;
  std::vector<Count> edge_count_;
};

} // namespace preplus

#endif
