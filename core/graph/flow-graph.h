// An immutable control flow graph.
//
// Any directed graph will do: irreducible, with parallel edges, or with several
// blocks that lack predecessors or successors.

#ifndef PREPLUS_CORE_GRAPH_FLOW_GRAPH_H
#define PREPLUS_CORE_GRAPH_FLOW_GRAPH_H

#include "core/base/basics.h"

namespace preplus {

struct Edge {
  BlockId from;
  BlockId to;
};

class FlowGraph {
public:
  FlowGraph() = default;
  // An edge's id is its position in EDGES.
  FlowGraph(std::size_t blocks, std::vector<Edge> edges);

  std::size_t num_blocks() const { return order_.size(); }
  std::size_t num_edges() const { return edges_.size(); }

  BlockId from(EdgeId e) const { return edges_[e].from; }
  BlockId to(EdgeId e) const { return edges_[e].to; }
  Span<EdgeId> preds(BlockId b) const { return preds_.of(b); }
  Span<EdgeId> succs(BlockId b) const { return succs_.of(b); }

  // All blocks, in reverse postorder.
  const std::vector<BlockId> &order() const { return order_; }

  // For each block, its position in order().
  std::vector<std::uint32_t> ranks() const;

  // For each block, whether some path leads from it back to it.
  std::vector<bool> blocks_on_cycles() const;

  // The same ids, with every edge turned round.
  FlowGraph reversed() const;

private:
  // The edges, grouped by one of their ends.
  class Adjacency {
  public:
    Adjacency() = default;
    Adjacency(std::size_t blocks, const std::vector<Edge> &edges, BlockId Edge::*end);
    Span<EdgeId> of(BlockId b) const {
      return {edges_.data() + first_[b], edges_.data() + first_[b + 1]};
    }

  private:
    std::vector<std::uint32_t> first_;
    std::vector<EdgeId> edges_;
  };

  std::vector<BlockId> reverse_postorder(std::size_t blocks) const;

  std::vector<Edge> edges_;
  Adjacency preds_;
  Adjacency succs_;
  std::vector<BlockId> order_;
};

} // namespace preplus

#endif
