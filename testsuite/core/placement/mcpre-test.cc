#include "core/placement/mcpre.h"

#include <gtest/gtest.h>

#include "testsuite/core/support/algorithms.h"
#include "testsuite/core/support/generator.h"
#include "testsuite/core/support/notation.h"
#include "testsuite/core/support/oracle.h"

namespace preplus::test {
namespace {

template <typename Ids> bool is_subset(const Ids &part, const Ids &whole) {
  return std::all_of(part.begin(), part.end(), [&](std::uint32_t id) {
    return std::count(whole.begin(), whole.end(), id) != 0;
  });
}

TEST(McPre, ExhaustiveSearchFindsNoFewerEvaluations) {
  int speculative = 0;
  for_all_problems(400, small_shape, [&](const Problem &problem) {
    for (const ExprId x : generated_exprs()) {
      const Motion best = cheapest_placements(problem, x).front();
      const Cost least = cost_after(problem, best);
      for (const Algorithm run : {run_mc_pre, run_mc_pre_comp})
        EXPECT_EQ(cost_after(problem, motion_of(run(problem), x)), least)
            << x << ": " << describe(problem, best);
      speculative +=
          least < cost_after(problem, motion_of(run_lcm(problem), x)) ? 1 : 0;
    }
  });
  EXPECT_GT(speculative, 50) << "the generated problems are too easy";
}

// Definition 3.8 asks more than a small total: no rival is shorter anywhere.
TEST(McPre, ExhaustiveSearchFindsNoEqualPlacementWithAShorterLifetime) {
  int ties = 0;
  for_all_problems(400, small_shape, [&](const Problem &problem) {
    for (const ExprId x : generated_exprs()) {
      const Motion motion = motion_of(run_mc_pre(problem), x);
      const std::vector<Motion> rivals = cheapest_placements(problem, x);
      for (const Motion &rival : rivals)
        ASSERT_TRUE(
            is_subset(motion.deletes, rival.deletes) &&
            is_subset(live_blocks(problem, motion), live_blocks(problem, rival)))
            << x << ": " << describe(problem, motion) << " against "
            << describe(problem, rival);
      ties += rivals.size() > 1 ? 1 : 0;
    }
  });
  EXPECT_GT(ties, 50) << "the generated problems are too easy";
}

TEST(McPre, EverySaveIsNeeded) {
  for_all_problems(100, large_shape, [](const Problem &problem) {
    for (const Motion &motion : run_mc_pre(problem))
      for (const BlockId b : motion.saves) {
        Motion fewer = motion;
        fewer.saves.erase(std::find(fewer.saves.begin(), fewer.saves.end(), b));
        EXPECT_FALSE(is_correct(problem, fewer)) << motion.expr << ", block " << b;
      }
  });
}

TEST(McPre, BeatsDoingNothingOrDoesNothing) {
  for_all_problems(150, large_shape, [](const Problem &problem) {
    for (const Motion &motion : run_mc_pre(problem))
      EXPECT_LT(cost_after(problem, motion),
                cost_after(problem, motion_of({}, motion.expr)))
          << motion.expr;
  });
}

TEST(McPre, EqualsMcPreCompAndIsNoWorseThanLcm) {
  for_all_problems(150, large_shape, [](const Problem &problem) {
    for (const ExprId x : generated_exprs()) {
      const auto cost = [&](Algorithm run) {
        return cost_after(problem, motion_of(run(problem), x));
      };
      EXPECT_EQ(cost(run_mc_pre), cost(run_mc_pre_comp)) << x;
      EXPECT_LE(cost(run_mc_pre), cost(run_lcm)) << x;
    }
  });
}

// One insertion that runs would serve all the cases of a switch, none of which does.
TEST(McPre, NoAmountOfZeroCountCodeOutweighsOneEvaluation) {
  std::vector<CountedEdge> edges = {{0, 1, 1}, {1, 2, 1}};
  for (BlockId b = 3; b < 70'000; ++b)
    edges.push_back({1, b, 0});
  Problem problem = make_problem(edges, {});
  for (BlockId b = 3; b < problem.graph.num_blocks(); ++b)
    BlockScan(problem, b).compute(0);
  EXPECT_EQ(run_mc_pre(problem).size(), 0U);
}

// Expressions 0 and 1 are invariant in a loop.  Expression 2 is fully redundant.
Problem loop_with_three_expressions() {
  Problem problem(FlowGraph(3, {{0, 1}, {1, 1}, {1, 2}}), 3);
  problem.block_count = {1, 10, 1};
  problem.edge_count = {1, 9, 1};
  BlockScan(problem, 0).define(2);
  for (const ExprId x : all_exprs(problem))
    BlockScan(problem, 1).compute(x);
  return problem;
}

std::vector<ExprId> moved(const Plan &plan) {
  std::vector<ExprId> exprs;
  for (const Motion &motion : plan)
    exprs.push_back(motion.expr);
  return exprs;
}

TEST(McPre, MovesOnlyTheExpressionsAskedFor) {
  const std::vector<ExprId> exprs = {1};
  NetworkLog log;
  EXPECT_EQ(moved(mc_pre(loop_with_three_expressions(), exprs, log)), exprs);
}

TEST(McPre, LogsEachNetworkAndSkipsEmptyOnes) {
  const Problem problem = loop_with_three_expressions();
  std::vector<ExprId> observed;
  NetworkLog log;
  log.observer = [&](const CutNetwork &network) { observed.push_back(network.expr()); };
  mc_pre(problem, all_exprs(problem), log);
  EXPECT_EQ(observed, std::vector<ExprId>({0, 1}));
  EXPECT_EQ(log.sizes.solved, 2U);
  EXPECT_EQ(log.sizes.empty, 1U);
  EXPECT_EQ(log.sizes.nodes, 6U);
  EXPECT_EQ(log.sizes.arcs, 4U);
  EXPECT_EQ(log.sizes.largest, 3U);
}

TEST(McPre, PastTheArcBudgetRemovesOnlyFullRedundancies) {
  const Problem problem = loop_with_three_expressions();
  NetworkLog log;
  log.arc_budget = 1;
  EXPECT_EQ(moved(mc_pre(problem, all_exprs(problem), log)),
            std::vector<ExprId>({0, 2}));
}

TEST(McPre, LeavesAnExpressionWhoseNetworkIsTooLargeForTheSolver) {
  std::vector<CountedEdge> edges(MaxFlow::max_arcs, {0, 1, 1});
  edges.push_back({1, 1, 1});
  EXPECT_EQ(run_mc_pre(make_problem(edges, {{1, "c"}})).size(), 0U);
}

} // namespace
} // namespace preplus::test
