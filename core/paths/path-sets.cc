#include "core/paths/path-sets.h"

#include <queue>
#include <utility>

namespace preplus {

namespace {

// Takes paths out of the edge counts.  A retreating edge ends one path and starts
// another, so each end of an edge has a count of its own.
class Decomposition {
public:
  Decomposition(const FlowGraph &graph, Span<Count> edge_count)
      : graph_(graph), count_(edge_count), rank_(graph.ranks()),
        leaving_(edge_count.begin(), edge_count.end()), entering_(leaving_) {}

  Count left(EdgeId e) const { return leaving_[e]; }

  // Takes the hottest path through SEED.  That uses up some edge.
  Path take(EdgeId seed) {
    Path path;
    used_.clear();
    for (BlockId b = graph_.from(seed);;) {
      path.blocks.push_back(b);
      const EdgeId e = hottest(graph_.preds(b), entering_);
      if (e == no_id || !use(e, entering_))
        break;
      b = graph_.from(e);
    }
    std::reverse(path.blocks.begin(), path.blocks.end());
    for (EdgeId e = seed; e != no_id;
         e = hottest(graph_.succs(graph_.to(e)), leaving_)) {
      if (!use(e, leaving_)) {
        path.next = graph_.to(e);
        break;
      }
      path.blocks.push_back(graph_.to(e));
    }

    // Where counts do not conserve flow, an edge may have nothing left.
    path.count = leaving_[seed];
    for (const Count *count : used_)
      if (*count != 0)
        path.count = std::min(path.count, *count);
    for (Count *count : used_)
      *count -= std::min(*count, path.count);
    return path;
  }

private:
  EdgeId hottest(Span<EdgeId> edges, const std::vector<Count> &left) const {
    const auto colder = [&](EdgeId a, EdgeId b) {
      return std::make_pair(left[a], count_[a]) < std::make_pair(left[b], count_[b]);
    };
    return edges.empty() ? no_id
                         : *std::max_element(edges.begin(), edges.end(), colder);
  }

  // The path reaches E at the end that NEAR counts.  Returns whether it goes on.
  bool use(EdgeId e, std::vector<Count> &near) {
    if (rank_[graph_.to(e)] <= rank_[graph_.from(e)]) {
      used_.push_back(&near[e]);
      return false;
    }
    used_.insert(used_.end(), {&leaving_[e], &entering_[e]});
    return true;
  }

  const FlowGraph &graph_;
  Span<Count> count_;
  std::vector<std::uint32_t> rank_;
  std::vector<Count> leaving_;
  std::vector<Count> entering_;
  std::vector<Count *> used_;
};

// Appends to BLOCKS the new ones that now lie between the last of them and TARGET.
void append_new_blocks(const FlowGraph &graph, std::size_t old_blocks, BlockId target,
                       std::vector<BlockId> &blocks) {
  const std::size_t length = blocks.size();
  for (const EdgeId e : graph.succs(blocks.back())) {
    BlockId b = graph.to(e);
    for (; b >= old_blocks && graph.succs(b).size() == 1;
         b = graph.to(graph.succs(b)[0]))
      blocks.push_back(b);
    if (b == target)
      return;
    blocks.resize(length);
  }
}

} // namespace

PathProfile estimate_hot_paths(const FlowGraph &graph, Span<Count> edge_count) {
  Decomposition counts(graph, edge_count);
  std::priority_queue<std::pair<Count, EdgeId>> seeds;
  for (EdgeId e = 0; e < graph.num_edges(); ++e)
    if (edge_count[e] != 0)
      seeds.emplace(edge_count[e], e);
  PathProfile paths;
  while (!seeds.empty() && paths.size() < max_hot_paths) {
    const auto [count, seed] = seeds.top();
    seeds.pop();
    if (count == counts.left(seed))
      paths.push_back(counts.take(seed));
    if (counts.left(seed) != 0)
      seeds.emplace(counts.left(seed), seed);
  }
  return paths;
}

PathProfile follow_hot_paths(const FlowGraph &graph, std::size_t old_blocks,
                             PathProfile paths) {
  std::stable_sort(paths.begin(), paths.end(),
                   [](const Path &a, const Path &b) { return a.count > b.count; });
  paths.resize(std::min(paths.size(), max_hot_paths));
  for (Path &path : paths) {
    for (const BlockId b : std::exchange(path.blocks, {})) {
      if (!path.blocks.empty())
        append_new_blocks(graph, old_blocks, b, path.blocks);
      path.blocks.push_back(b);
    }
    if (path.next != no_id)
      append_new_blocks(graph, old_blocks, path.next, path.blocks);
  }
  return paths;
}

PathSets::PathSets(const FlowGraph &graph, const PathProfile &paths)
    : on_edge(graph.num_edges(), paths.size()),
      on_block(graph.num_blocks(), paths.size()), starting(on_block), ending(on_block),
      rank(graph.ranks()) {
  for (const Path &path : paths) {
    const std::size_t column = counts.size();
    counts.push_back(path.count);
    starting.set(path.blocks.front(), column);
    ending.set(path.blocks.back(), column);
    BlockId previous = no_id;
    for (const BlockId b : path.blocks) {
      on_block.set(b, column);
      for (const EdgeId e : graph.preds(b))
        if (graph.from(e) == previous)
          on_edge.set(e, column);
      previous = b;
    }
  }
}

PathSets PathSets::reversed() && {
  std::swap(starting, ending);
  for (std::uint32_t &number : rank)
    number = ~number;
  return std::move(*this);
}

Weight PathSets::weight(Word bits, std::size_t index) const {
  Weight sum = 0;
  for_each_bit(bits, index, [&](std::uint32_t path) { sum += counts[path]; });
  return sum;
}

} // namespace preplus
