#include "core/graph/flow-graph.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace preplus {

FlowGraph::Adjacency::Adjacency(std::size_t blocks, const std::vector<Edge> &edges,
                                BlockId Edge::*end)
    : first_(blocks + 1, 0), edges_(edges.size()) {
  for (const Edge &edge : edges)
    ++first_[edge.*end];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  for (auto e = static_cast<EdgeId>(edges.size()); e-- > 0;)
    edges_[--first_[edges[e].*end]] = e;
}

FlowGraph::FlowGraph(std::size_t blocks, std::vector<Edge> edges)
    : edges_(std::move(edges)), preds_(blocks, edges_, &Edge::to),
      succs_(blocks, edges_, &Edge::from), order_(reverse_postorder(blocks)) {}

std::vector<BlockId> FlowGraph::reverse_postorder(std::size_t blocks) const {
  std::vector<BlockId> order;
  order.reserve(blocks);
  std::vector<bool> seen(blocks, false);
  std::vector<std::pair<BlockId, std::size_t>> stack;

  const auto search_from = [&](BlockId root) {
    seen[root] = true;
    stack.emplace_back(root, 0);
    while (!stack.empty()) {
      const auto [block, next] = stack.back();
      if (next == succs(block).size()) {
        order.push_back(block);
        stack.pop_back();
        continue;
      }
      ++stack.back().second;
      const BlockId succ = to(succs(block)[next]);
      if (!seen[succ]) {
        seen[succ] = true;
        stack.emplace_back(succ, 0);
      }
    }
  };

  for (BlockId b = 0; b < blocks; ++b)
    if (preds(b).empty())
      search_from(b);
  for (BlockId b = 0; b < blocks; ++b)
    if (!seen[b])
      search_from(b);
  std::reverse(order.begin(), order.end());
  return order;
}

std::vector<std::uint32_t> FlowGraph::ranks() const {
  std::vector<std::uint32_t> rank(num_blocks());
  for (std::uint32_t i = 0; i < order_.size(); ++i)
    rank[order_[i]] = i;
  return rank;
}

// Kosaraju's second pass: searching backwards in reverse postorder collects one
// strongly connected component at a time.
std::vector<bool> FlowGraph::blocks_on_cycles() const {
  std::vector<bool> cyclic(num_blocks(), false);
  std::vector<BlockId> component(num_blocks(), no_id);
  std::vector<BlockId> pending;
  for (const BlockId root : order_) {
    if (component[root] != no_id)
      continue;
    component[root] = root;
    pending.push_back(root);
    while (!pending.empty()) {
      const BlockId block = pending.back();
      pending.pop_back();
      for (const EdgeId e : preds(block)) {
        if (component[from(e)] == no_id) {
          component[from(e)] = root;
          pending.push_back(from(e));
        }
        if (component[from(e)] == root)
          cyclic[block] = true;
      }
    }
  }
  return cyclic;
}

FlowGraph FlowGraph::reversed() const {
  std::vector<Edge> edges;
  edges.reserve(edges_.size());
  for (const Edge &edge : edges_)
    edges.push_back({edge.to, edge.from});
  return {num_blocks(), std::move(edges)};
}

} // namespace preplus
