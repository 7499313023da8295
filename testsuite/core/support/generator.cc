#include "testsuite/core/support/generator.h"

#include <gtest/gtest.h>

#include "core/motion/block-scan.h"
#include "testsuite/core/support/notation.h"

namespace preplus::test {

namespace {

// Gives each block an edge from an earlier one, and an edge to a later one.
std::vector<Edge> random_skeleton(std::uint32_t blocks) {
  std::vector<Edge> edges;
  std::vector<bool> has_succ(blocks, false);
  for (BlockId b = 1; b + 1 < blocks; ++b) {
    edges.push_back({b - 1 - below(std::min(b, 3U)), b});
    has_succ[edges.back().from] = true;
  }
  for (BlockId b = 0; b + 1 < blocks; ++b)
    if (!has_succ[b])
      edges.push_back({b, b + 1 + below(std::min(blocks - 1 - b, 3U))});
  return edges;
}

// Small counts make ties, and huge ones that differ little defeat rounding.
Count random_count(bool huge) {
  const Count small = below(4);
  return huge && one_in(2) ? UINT64_MAX - small : small;
}

void assign_unbalanced_counts(Problem &problem) {
  const bool huge = one_in(3);
  for (Count &count : problem.block_count)
    count = random_count(huge);
  for (Count &count : problem.edge_count)
    count = random_count(huge);
}

// Profiles some runs from block 0.  Flow is conserved if each comes to an end, which
// TO_THE_END brings about by going only forward once a run is long.
void assign_walked_counts(Problem &problem, bool to_the_end) {
  const FlowGraph &graph = problem.graph;
  for (std::uint32_t runs = 1 + below(4); runs != 0; --runs) {
    const Count repeats = 1 + below(9);
    BlockId b = 0;
    problem.block_count[b] += repeats;
    for (std::size_t length = 0; !graph.succs(b).empty(); ++length) {
      const bool is_long = length >= 3 * graph.num_blocks();
      if (is_long && !to_the_end)
        break;
      // A block's first edge is one of the skeleton.
      const EdgeId e = graph.succs(b)[is_long ? 0 : below(graph.succs(b).size())];
      b = graph.to(e);
      problem.edge_count[e] += repeats;
      problem.block_count[b] += repeats;
    }
  }
}

// Each string is what a block may do: Compute, Kill, Define or Interrupt.
void scan_random_block(Problem &problem, BlockId b, ExprId expr) {
  static const std::vector<std::string> bodies = {
      "",  "",  "",   "",   "",    "",  "c", "c",  "c",  "c",
      "c", "k", "kc", "ck", "ckc", "d", "i", "ic", "ci", "ki"};
  BlockScan scan(problem, b);
  for (const char event : bodies[below(bodies.size())])
    scan_event(scan, event, expr);
}

void add_obstacles(Problem &problem, ExprId expr) {
  if (one_in(3))
    problem.hazards.guarded.set(expr);
  if (one_in(3))
    for (EdgeId e = 0; e < problem.graph.num_edges(); ++e)
      if (one_in(4))
        problem.barred.set(e, expr);
}

} // namespace

FlowGraph random_graph(const Shape &shape) {
  const std::uint32_t blocks =
      2 + std::max(below(shape.max_blocks - 1), below(shape.max_blocks - 1));
  const bool well_formed = shape.well_formed || !one_in(3);
  std::vector<Edge> edges;
  if (well_formed)
    do
      edges = random_skeleton(blocks);
    while (edges.size() > shape.max_edges);

  const std::uint32_t most = std::min(shape.max_edges, 2 * blocks);
  const std::uint32_t total = most - below(most / 3 + 1);
  const std::uint32_t margin = well_formed ? 1 : 0;
  while (edges.size() < total)
    edges.push_back({below(blocks - margin), margin + below(blocks - margin)});
  return {blocks, std::move(edges)};
}

const std::vector<ExprId> &generated_exprs() {
  static const std::vector<ExprId> exprs = {0, word_bits - 1, word_bits};
  return exprs;
}

Problem random_problem(const Shape &shape) {
  Problem problem(random_graph(shape), generated_exprs().back() + 1);
  if (!shape.balanced && one_in(2))
    assign_unbalanced_counts(problem);
  else
    assign_walked_counts(problem, shape.balanced);
  for (const ExprId expr : generated_exprs()) {
    for (BlockId b = 0; b < problem.graph.num_blocks(); ++b)
      scan_random_block(problem, b, expr);
    if (shape.obstacles)
      add_obstacles(problem, expr);
  }
  bar_unsafe_edges(problem);
  return problem;
}

std::vector<Motion> mutants(const Problem &problem, const Motion &motion) {
  std::vector<Motion> result;
  const auto toggle_each = [&](auto Motion::*part, std::size_t limit) {
    for (std::uint32_t id = 0; id < limit; ++id) {
      std::vector<std::uint32_t> &ids = result.emplace_back(motion).*part;
      const auto at = std::find(ids.begin(), ids.end(), id);
      if (at == ids.end())
        ids.push_back(id);
      else
        ids.erase(at);
    }
  };
  toggle_each(&Motion::inserts, problem.graph.num_edges());
  toggle_each(&Motion::deletes, problem.graph.num_blocks());
  toggle_each(&Motion::saves, problem.graph.num_blocks());
  return result;
}

void for_all_problems(int cases, const Shape &shape,
                      const std::function<void(const Problem &)> &property) {
  check_property(cases, [&] {
    const Problem problem = random_problem(shape);
    SCOPED_TRACE(describe(problem, generated_exprs()));
    property(problem);
  });
}

} // namespace preplus::test
