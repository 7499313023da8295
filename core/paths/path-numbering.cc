#include "core/paths/path-numbering.h"

#include <utility>

namespace preplus {

PathNumbering::PathNumbering(const FlowGraph &graph, std::vector<bool> fixed,
                             PathId max_paths)
    : graph_(graph), fixed_(std::move(fixed)), cut_(graph.num_edges()),
      increment_(graph.num_edges()), first_(graph.num_blocks()) {
  for (PathId most = max_paths; most != 0; most /= 2) {
    number(most);
    if (size_ <= max_paths)
      return;
  }
  size_ = 0;
}

bool PathNumbering::restarts(BlockId b) const {
  const Span<EdgeId> preds = graph_.preds(b);
  return std::any_of(preds.begin(), preds.end(), [&](EdgeId e) { return fixed_[e]; });
}

bool PathNumbering::is_final(BlockId b) const {
  const Span<EdgeId> succs = graph_.succs(b);
  return std::all_of(succs.begin(), succs.end(), [&](EdgeId e) { return fixed_[e]; });
}

bool PathNumbering::starts(BlockId b) const {
  const Span<EdgeId> preds = graph_.preds(b);
  if (preds.empty())
    return !graph_.succs(b).empty();
  return std::any_of(preds.begin(), preds.end(), [&](EdgeId e) { return cut_[e]; });
}

// Besides the retreating edges, this cuts those that more than MOST_PER_EDGE paths
// would follow from.
void PathNumbering::number(PathId most_per_edge) {
  const std::vector<std::uint32_t> rank = graph_.ranks();
  std::vector<PathId> paths_from(graph_.num_blocks(), 0);
  std::vector<bool> isolated(graph_.num_blocks(), false);
  for (auto b = graph_.order().rbegin(); b != graph_.order().rend(); ++b) {
    PathId paths = 0;
    for (const EdgeId e : graph_.succs(*b)) {
      const BlockId to = graph_.to(e);
      cut_[e] = fixed_[e] || rank[to] <= rank[*b] || isolated[to];
      increment_[e] = paths;
      if (!fixed_[e])
        paths += cut_[e] ? 1 : paths_from[to];
    }
    paths_from[*b] = is_final(*b) ? 1 : paths;
    isolated[*b] = restarts(*b) || paths > most_per_edge;
  }

  size_ = 0;
  for (BlockId b = 0; b < graph_.num_blocks(); ++b) {
    first_[b] = size_;
    if (starts(b))
      size_ += paths_from[b];
  }
}

// FNV-1a, a word at a time.
std::uint64_t PathNumbering::checksum() const {
  std::uint64_t hash = 0xcbf29ce484222325;
  const auto add = [&](std::uint64_t word) { hash = (hash ^ word) * 0x100000001b3; };
  add(size_);
  for (EdgeId e = 0; e < graph_.num_edges(); ++e) {
    add(graph_.from(e));
    add(graph_.to(e));
    add(increment_[e] * 4 + (cut_[e] ? 2 : 0) + (fixed_[e] ? 1 : 0));
  }
  return hash;
}

Path PathNumbering::path(PathId id, Count count) const {
  const auto start = std::upper_bound(first_.begin(), first_.end(), id) - 1;
  id -= *start;
  Path result{{static_cast<BlockId>(start - first_.begin())}, no_id, count};
  while (result.next == no_id && !is_final(result.blocks.back())) {
    EdgeId taken = no_id;
    for (const EdgeId e : graph_.succs(result.blocks.back()))
      if (!fixed_[e] && increment_[e] <= id)
        taken = e;
    id -= increment_[taken];
    if (cut_[taken])
      result.next = graph_.to(taken);
    else
      result.blocks.push_back(graph_.to(taken));
  }
  return result;
}

} // namespace preplus
