#include "core/placement/lcm.h"

#include <gtest/gtest.h>

#include "testsuite/core/support/algorithms.h"
#include "testsuite/core/support/generator.h"
#include "testsuite/core/support/notation.h"
#include "testsuite/core/support/oracle.h"

namespace preplus::test {
namespace {

// Bars EXPR from the edges where some path would gain a value that it never had.
Problem without_speculation(Problem problem, ExprId expr) {
  const FlowGraph &graph = problem.graph;
  for (EdgeId e = 0; e < graph.num_edges(); ++e)
    if (!holds_on_paths(graph, Direction::backward, Paths::all_finite, problem.antloc,
                        problem.kill, graph.to(e), expr) &&
        !holds_on_paths(graph, Direction::forward, Paths::all_finite, problem.avloc,
                        problem.kill, graph.from(e), expr))
      problem.barred.set(e, expr);
  return problem;
}

TEST(Lcm, AddsNoEvaluationToAnyPath) {
  Shape shape = large_shape;
  shape.well_formed = true;
  for_all_problems(200, shape, [](const Problem &problem) {
    for (const Motion &motion : run_lcm(problem))
      EXPECT_FALSE(slower_on_some_path(problem, motion, motion_of({}, motion.expr)))
          << motion.expr << ": " << describe(problem, motion);
  });
}

// No safe RIVAL is faster on any path, and one that is as fast on all of them holds
// the temporary wherever MOTION does.
void expect_no_better(const Problem &problem, const Motion &motion,
                      const Motion &rival) {
  ASSERT_FALSE(slower_on_some_path(problem, motion, rival))
      << motion.expr << ": " << describe(problem, rival);
  if (slower_on_some_path(problem, rival, motion))
    return;
  const std::set<BlockId> ours = live_blocks(problem, motion);
  const std::set<BlockId> theirs = live_blocks(problem, rival);
  ASSERT_TRUE(std::includes(theirs.begin(), theirs.end(), ours.begin(), ours.end()))
      << motion.expr << ": " << describe(problem, rival);
}

TEST(Lcm, ExhaustiveSearchFindsNoSafePlacementThatIsFasterOrShorterLived) {
  Shape shape = small_shape;
  shape.well_formed = true;
  shape.obstacles = false;
  int with_insertions = 0;
  for_all_problems(200, shape, [&](const Problem &problem) {
    for (const ExprId x : generated_exprs()) {
      const Motion motion = motion_of(run_lcm(problem), x);
      for_each_placement(without_speculation(problem, x), x, [&](const Motion &rival) {
        expect_no_better(problem, motion, rival);
      });
      with_insertions += motion.inserts.empty() ? 0 : 1;
    }
  });
  EXPECT_GT(with_insertions, 50) << "the generated problems are too easy";
}

TEST(Lcm, MovesOnlyTheExpressionsAskedFor) {
  for_all_problems(50, large_shape, [](const Problem &problem) {
    const std::vector<ExprId> exprs = {generated_exprs()[1]};
    const Plan plan = lazy_code_motion(problem, exprs);
    const Motion expected = motion_of(run_lcm(problem), exprs[0]);
    EXPECT_EQ(plan.size(), expected.deletes.empty() ? 0U : 1U);
    EXPECT_EQ(describe(problem, motion_of(plan, exprs[0])),
              describe(problem, expected));
  });
}

// The join is block 3, and only block 1 has computed the value before it.
TEST(Lcm, StopsBelowABarredEdge) {
  Problem problem =
      make_problem({{0, 1, 1}, {0, 2, 1}, {1, 3, 1}, {2, 3, 1}, {3, 4, 2}, {4, 4, 9}},
                   {{1, "c"}, {4, "c"}});
  EXPECT_EQ(describe(problem, motion_of(run_lcm(problem), 0)),
            "insert 2-3; delete 4; save 1");
  problem.barred.set(3, 0);
  EXPECT_EQ(describe(problem, motion_of(run_lcm(problem), 0)), "insert 3-4; delete 4");
}

TEST(Lcm, InsertsNothingOnABarredEdgeOutOfAnUnreachableLoop) {
  Problem problem = make_problem({{0, 1, 0}, {0, 0, 0}, {1, 1, 0}}, {{1, "c"}});
  problem.barred.set(0, 0);
  EXPECT_EQ(describe(problem, motion_of(run_lcm(problem), 0)), "delete 1");
}

} // namespace
} // namespace preplus::test
