#include "core/graph/duplication.h"

#include <numeric>
#include <utility>

namespace preplus {

namespace {

bool has(const std::vector<std::uint32_t> &sorted, std::uint32_t id) {
  return std::binary_search(sorted.begin(), sorted.end(), id);
}

Count part_of(Count count, double share) {
  const double part = static_cast<double>(count) * share + 0.5;
  return part < static_cast<double>(count) ? static_cast<Count>(part) : count;
}

template <typename T>
std::vector<T> by_origin(const std::vector<T> &values, Span<std::uint32_t> origins) {
  std::vector<T> result;
  result.reserve(origins.size());
  for (const std::uint32_t origin : origins)
    result.push_back(values[origin]);
  return result;
}

} // namespace

std::size_t CopyRules::size_of(Span<BlockId> blocks) const {
  std::size_t sum = 0;
  for (const BlockId b : blocks)
    sum += size[b];
  return sum;
}

void Duplication::sort() {
  for (std::vector<std::uint32_t> *ids : {&blocks, &diverted, &inner})
    std::sort(ids->begin(), ids->end());
}

Carries Duplication::carries(EdgeId e) const {
  if (has(diverted, e))
    return Carries::always;
  return has(inner, e) ? Carries::as_source : Carries::never;
}

Restructuring::Restructuring(const FlowGraph &original)
    : graph(original), block_origin(original.num_blocks()),
      edge_origin(original.num_edges()), share(original.num_blocks(), 1) {
  std::iota(block_origin.begin(), block_origin.end(), 0);
  std::iota(edge_origin.begin(), edge_origin.end(), 0);
}

Restructuring Restructuring::with(const Duplication &duplication,
                                  const std::vector<Count> &edge_count) const {
  FrequencyAnalysis frequency(graph, edge_count);
  frequency.pose([&](EdgeId e) { return duplication.carries(e); });
  const std::vector<double> in_copy = frequency.exhaustive();

  Restructuring result = *this;
  std::vector<BlockId> copy(graph.num_blocks(), no_id);
  for (const BlockId b : duplication.blocks) {
    copy[b] = result.block_origin.size();
    result.block_origin.push_back(block_origin[b]);
    result.share.push_back(share[b] * in_copy[b]);
    result.share[b] *= 1 - in_copy[b];
  }

  std::vector<Edge> edges;
  for (EdgeId e = 0; e < graph.num_edges(); ++e)
    edges.push_back({graph.from(e), graph.to(e)});
  for (const EdgeId e : duplication.diverted)
    edges[e].to = copy[graph.to(e)];
  for (const BlockId b : duplication.blocks)
    for (const EdgeId e : graph.succs(b)) {
      const bool stays_in_copy = duplication.carries(e) != Carries::never;
      edges.push_back({copy[b], stays_in_copy ? copy[graph.to(e)] : graph.to(e)});
      result.edge_origin.push_back(edge_origin[e]);
    }
  result.graph = FlowGraph(result.block_origin.size(), std::move(edges));
  return result;
}

std::vector<Count>
Restructuring::block_counts(const std::vector<Count> &original) const {
  std::vector<Count> counts = by_origin(original, block_origin);
  for (BlockId b = 0; b < counts.size(); ++b)
    counts[b] = part_of(counts[b], share[b]);
  return counts;
}

std::vector<Count>
Restructuring::edge_counts(const std::vector<Count> &original) const {
  std::vector<Count> counts = by_origin(original, edge_origin);
  for (EdgeId e = 0; e < counts.size(); ++e)
    counts[e] = part_of(counts[e], share[graph.from(e)]);
  return counts;
}

// Every path to or from a copy is one of its origin's, so what was safe still is.
CopyRules restructured(const CopyRules &rules, const Restructuring &copies) {
  CopyRules result;
  result.size = by_origin(rules.size, copies.block_origin);
  result.uncopyable = by_origin(rules.uncopyable, copies.block_origin);
  result.fixed = by_origin(rules.fixed, copies.edge_origin);
  return result;
}

} // namespace preplus
