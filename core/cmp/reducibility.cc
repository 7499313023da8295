#include "core/cmp/reducibility.h"

#include <utility>

#include "core/graph/dataflow.h"

namespace preplus {

namespace {

// Cooper, Harvey and Kennedy's algorithm.  no_id stands above all the roots.
class Dominators {
public:
  explicit Dominators(const FlowGraph &graph)
      : rank_(graph.ranks()), parent_(graph.num_blocks(), no_id) {
    for (bool first = true, changed = true; changed; first = false) {
      changed = first;
      for (const BlockId b : graph.order()) {
        const BlockId parent = above_preds(graph, b, !first);
        changed |= std::exchange(parent_[b], parent) != parent;
      }
    }
  }

  bool precedes(BlockId a, BlockId b) const { return rank_[a] < rank_[b]; }

  // The nearest block that dominates both A and B.
  BlockId common(BlockId a, BlockId b) const {
    while (a != b && a != no_id && b != no_id)
      if (precedes(a, b))
        b = parent_[b];
      else
        a = parent_[a];
    return a == b ? a : no_id;
  }

private:
  BlockId above_preds(const FlowGraph &graph, BlockId b, bool with_back_edges) const {
    const Span<EdgeId> preds = graph.preds(b);
    const auto forward = [&](EdgeId e) { return precedes(graph.from(e), b); };
    const EdgeId *first = std::find_if(preds.begin(), preds.end(), forward);
    if (first == preds.end())
      return no_id;
    BlockId result = graph.from(*first);
    for (const EdgeId e : preds)
      if (with_back_edges || forward(e))
        result = common(result, graph.from(e));
    return result;
  }

  std::vector<std::uint32_t> rank_;
  std::vector<BlockId> parent_;
};

// The blocks that lie on a cycle with BLOCK that does not pass through AVOIDED.
std::vector<BlockId> component(const FlowGraph &graph, BlockId block, BlockId avoided) {
  IdSet after(graph.num_blocks());
  after.insert(block);
  extend(graph, Direction::forward, after,
         [&](EdgeId e) { return graph.to(e) != avoided; });
  IdSet both(graph.num_blocks());
  both.insert(block);
  extend(graph, Direction::backward, both,
         [&](EdgeId e) { return after.contains(graph.from(e)); });
  return both.members();
}

// Post-dominators within LOOP are dominators in its reverse, from a node of its own for
// the return to OLD_HEADER.
BlockId common_post_dominator(const FlowGraph &graph, const IdSet &loop,
                              Span<EdgeId> entries, BlockId old_header) {
  const BlockId next_trip = loop.size();
  std::vector<Edge> edges;
  for (const BlockId b : loop.members())
    for (const EdgeId e : graph.preds(b))
      if (loop.contains(graph.from(e)))
        edges.push_back({b == old_header ? next_trip : loop.position(b),
                         loop.position(graph.from(e))});
  const Dominators post_dominators(FlowGraph(loop.size() + 1, std::move(edges)));
  BlockId common = loop.position(old_header);
  for (const EdgeId e : entries)
    common = post_dominators.common(common, loop.position(graph.to(e)));
  return common == next_trip ? old_header : loop[common];
}

// Copies what ENTRIES reach in LOOP before they reach HEADER.
Duplication peel_up_to(const FlowGraph &graph, const IdSet &loop, Span<EdgeId> entries,
                       BlockId header) {
  Duplication result;
  IdSet peeled(graph.num_blocks());
  for (const EdgeId e : entries)
    if (graph.to(e) != header) {
      result.diverted.push_back(e);
      peeled.insert(graph.to(e));
    }
  extend(graph, Direction::forward, peeled,
         [&](EdgeId e) { return graph.to(e) != header && loop.contains(graph.to(e)); });
  result.blocks = peeled.members();
  for (const BlockId b : result.blocks)
    for (const EdgeId e : graph.succs(b))
      if (peeled.contains(graph.to(e)))
        result.inner.push_back(e);
  result.sort();
  return result;
}

} // namespace

// If a retreating edge's target does not dominate its source, then below the block that
// dominates both they lie on a cycle, and no block of that cycle's component does.
std::vector<BlockId> irreducible_loop(const FlowGraph &graph) {
  const Dominators dominators(graph);
  for (const BlockId b : graph.order())
    for (const EdgeId e : graph.preds(b))
      if (dominators.precedes(b, graph.from(e)))
        if (const BlockId above = dominators.common(b, graph.from(e)); above != b)
          return component(graph, b, above);
  return {};
}

Duplication single_entry_extension(const FlowGraph &graph, const CopyRules &rules,
                                   Span<BlockId> loop, BlockId old_header) {
  IdSet members(graph.num_blocks());
  members.assign(loop);
  std::vector<EdgeId> entries;
  for (const BlockId b : loop)
    for (const EdgeId e : graph.preds(b))
      if (!members.contains(graph.from(e)))
        entries.push_back(e);

  const BlockId header = common_post_dominator(graph, members, entries, old_header);
  const Duplication rotated = peel_up_to(graph, members, entries, header);
  const Duplication kept = peel_up_to(graph, members, entries, old_header);
  return rules.size_of(kept.blocks) < rules.size_of(rotated.blocks) ? kept : rotated;
}

} // namespace preplus
