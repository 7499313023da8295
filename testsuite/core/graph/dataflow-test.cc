// The flow graph, and the analyses over it.

#include "core/graph/dataflow.h"

#include <gtest/gtest.h>

#include "testsuite/core/support/generator.h"
#include "testsuite/core/support/notation.h"
#include "testsuite/core/support/oracle.h"

namespace preplus::test {
namespace {

constexpr Shape medium_shape = {12, 20};

std::set<BlockId> reachable_from_successors(const FlowGraph &graph, BlockId start) {
  std::set<BlockId> reached;
  for (std::size_t length = 0; length < graph.num_blocks(); ++length)
    for (EdgeId e = 0; e < graph.num_edges(); ++e)
      if (graph.from(e) == start || reached.count(graph.from(e)) != 0)
        reached.insert(graph.to(e));
  return reached;
}

std::vector<EdgeId> listed(Span<EdgeId> edges) { return {edges.begin(), edges.end()}; }

TEST(FlowGraph, ListsEachEdgeAtBothEndsInOrderOfId) {
  for_all_problems(100, medium_shape, [](const Problem &problem) {
    const FlowGraph &graph = problem.graph;
    std::vector<std::vector<EdgeId>> preds(graph.num_blocks());
    std::vector<std::vector<EdgeId>> succs(graph.num_blocks());
    for (EdgeId e = 0; e < graph.num_edges(); ++e) {
      preds[graph.to(e)].push_back(e);
      succs[graph.from(e)].push_back(e);
    }
    const FlowGraph reversed = graph.reversed();
    for (BlockId b = 0; b < graph.num_blocks(); ++b) {
      EXPECT_EQ(listed(graph.preds(b)), preds[b]);
      EXPECT_EQ(listed(graph.succs(b)), succs[b]);
      EXPECT_EQ(listed(reversed.succs(b)), preds[b]);
      EXPECT_EQ(listed(reversed.preds(b)), succs[b]);
    }
  });
}

TEST(FlowGraph, OrderHoldsAllBlocksAndOnlyEdgesOfCyclesGoBack) {
  for_all_problems(100, medium_shape, [](const Problem &problem) {
    const FlowGraph &graph = problem.graph;
    IdSet order(problem.block_count.size());
    order.assign(graph.order());
    ASSERT_EQ(order.size(), problem.block_count.size());
    for (EdgeId e = 0; e < graph.num_edges(); ++e)
      EXPECT_TRUE(order.position(graph.from(e)) < order.position(graph.to(e)) ||
                  reachable_from_successors(graph, graph.to(e)).count(graph.from(e)));
  });
}

TEST(FlowGraph, BlockIsOnACycleIfItReachesItself) {
  for_all_problems(100, medium_shape, [](const Problem &problem) {
    const std::vector<bool> cyclic = problem.graph.blocks_on_cycles();
    for (BlockId b = 0; b < problem.graph.num_blocks(); ++b)
      EXPECT_EQ(cyclic[b], reachable_from_successors(problem.graph, b).count(b) != 0)
          << "block " << b;
  });
}

void compare_with_path_search(const Problem &problem, Direction direction,
                              Paths paths) {
  const BitMatrix after =
      solve_dataflow(problem.graph, direction, paths, problem.avloc, problem.kill);
  for (const ExprId x : generated_exprs())
    for (BlockId b = 0; b < problem.graph.num_blocks(); ++b)
      ASSERT_EQ(after.test(b, x), holds_on_paths(problem.graph, direction, paths,
                                                 problem.avloc, problem.kill, b, x))
          << "expression " << x << ", block " << b << ", direction "
          << static_cast<int>(direction) << ", paths " << static_cast<int>(paths);
}

TEST(Dataflow, AgreesWithPathSearchInEveryDirectionAndMeet) {
  for_all_problems(300, medium_shape, [](const Problem &problem) {
    for (const Direction direction : {Direction::forward, Direction::backward})
      for (const Paths paths : {Paths::some, Paths::all_finite, Paths::all})
        compare_with_path_search(problem, direction, paths);
  });
}

bool is_redundant_on_some_path(const Problem &problem, ExprId expr) {
  const FlowGraph &graph = problem.graph;
  for (EdgeId e = 0; e < graph.num_edges(); ++e)
    if (problem.antloc.test(graph.to(e), expr) &&
        holds_on_paths(graph, Direction::forward, Paths::some, problem.avloc,
                       problem.kill, graph.from(e), expr))
      return true;
  return false;
}

TEST(PartiallyRedundant, ListsWhatSomePathComputesTwice) {
  for_all_problems(200, small_shape, [](const Problem &problem) {
    std::vector<ExprId> expected;
    for (const ExprId x : generated_exprs())
      if (is_redundant_on_some_path(problem, x))
        expected.push_back(x);
    EXPECT_EQ(partially_redundant(problem), expected);
  });
}

TEST(BarUnsafeEdges, AddsExactlyTheEdgesThatLackAWitness) {
  for_all_problems(300, medium_shape, [](const Problem &before) {
    Problem problem = before;
    for (const ExprId x : generated_exprs())
      if (!one_in(4))
        problem.hazards.guarded.set(x);
    bar_unsafe_edges(problem);
    for (const ExprId x : generated_exprs())
      for (EdgeId e = 0; e < problem.graph.num_edges(); ++e)
        ASSERT_EQ(problem.barred.test(e, x),
                  before.barred.test(e, x) || !is_safe(problem, e, x))
            << "expression " << x << ", edge " << e;
  });
}

// The edges are into a loop, round it, and out of it.
std::vector<bool> barred_around_loop(const std::map<BlockId, std::string> &bodies) {
  Problem problem = make_problem({{0, 1, 1}, {1, 1, 9}, {1, 2, 1}}, bodies);
  problem.hazards.guarded.set(0);
  bar_unsafe_edges(problem);
  return {problem.barred.test(0, 0), problem.barred.test(1, 0),
          problem.barred.test(2, 0)};
}

TEST(BarUnsafeEdges, WitnessAfterALoopThatMayNotEndDoesNotCount) {
  EXPECT_EQ(barred_around_loop({{2, "c"}}), std::vector<bool>({true, true, false}));
}

TEST(BarUnsafeEdges, WitnessBeforeALoopCountsUntilInterrupted) {
  EXPECT_EQ(barred_around_loop({{0, "c"}}), std::vector<bool>({false, false, false}));
  EXPECT_EQ(barred_around_loop({{0, "c"}, {1, "i"}}),
            std::vector<bool>({false, true, true}));
}

} // namespace
} // namespace preplus::test
