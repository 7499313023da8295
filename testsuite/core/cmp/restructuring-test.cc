#include "core/cmp/restructuring.h"

#include <gtest/gtest.h>

#include "core/check/checker.h"
#include "core/cmp/reducibility.h"
#include "testsuite/core/support/algorithms.h"
#include "testsuite/core/support/generator.h"
#include "testsuite/core/support/notation.h"
#include "testsuite/core/support/oracle.h"

namespace preplus::test {
namespace {

using Blocks = std::vector<BlockId>;

constexpr Shape unobstructed = {14, 20, true, false};
constexpr Shape balanced = {14, 20, true, true, true};

CopyPlan compre(const Problem &problem, const CopyRules &rules,
                CopyBudget budget = {}) {
  return compre_restructuring(problem, rules, all_exprs(problem), budget);
}

CopyPlan pgpre(const Problem &problem, const CopyRules &rules, double threshold,
               CopyBudget budget = {}) {
  return pgpre_restructuring(problem, rules, all_exprs(problem), {threshold, 0, {}},
                             budget);
}

Problem after(const Problem &problem, const CopyPlan &plan) {
  return plan.steps.empty() ? problem : restructured(problem, plan.copies);
}

// The originals of the copies, sorted.
Blocks copied(const Problem &problem, const CopyPlan &plan) {
  if (plan.steps.empty())
    return {};
  const Blocks &origins = plan.copies.block_origin;
  Blocks blocks(origins.begin() + problem.graph.num_blocks(), origins.end());
  std::sort(blocks.begin(), blocks.end());
  return blocks;
}

mpz_class evaluations(const Problem &problem, Algorithm algorithm, ExprId x = 0) {
  return cost_after(problem, motion_of(algorithm(problem), x)).first;
}

// Counts this large make their rounding negligible.
constexpr Count scale = Count{1} << 40;

Problem scaled_up(Problem problem) {
  for (std::vector<Count> *counts : {&problem.block_count, &problem.edge_count})
    for (Count &count : *counts)
      count *= scale;
  return problem;
}

CopyRules random_rules(const FlowGraph &graph) {
  CopyRules rules(graph);
  for (BlockId b = 0; b < graph.num_blocks(); ++b) {
    rules.size[b] = 1 + below(4);
    rules.uncopyable[b] = one_in(10);
  }
  for (EdgeId e = 0; e < graph.num_edges(); ++e)
    rules.fixed[e] = one_in(10);
  return rules;
}

// Hecht and Ullman's definition: dropping self-loops, and merging each block that has
// one predecessor into it, leaves no edge.
bool collapses(const FlowGraph &graph) {
  std::vector<std::set<BlockId>> preds(graph.num_blocks());
  for (EdgeId e = 0; e < graph.num_edges(); ++e)
    preds[graph.to(e)].insert(graph.from(e));
  for (bool changed = true; changed;) {
    changed = false;
    for (BlockId b = 0; b < preds.size(); ++b) {
      preds[b].erase(b);
      if (preds[b].size() != 1)
        continue;
      const BlockId into = *std::exchange(preds[b], {}).begin();
      for (std::set<BlockId> &others : preds)
        if (others.erase(b) != 0)
          others.insert(into);
      changed = true;
    }
  }
  return std::all_of(preds.begin(), preds.end(),
                     [](const std::set<BlockId> &set) { return set.empty(); });
}

// Whether, after MOTION, some path evaluates the expression while it has the value.
bool has_redundant_path(const Problem &problem, const Motion &motion) {
  const FlowGraph &graph = problem.graph;
  const std::set<EdgeId> inserts(motion.inserts.begin(), motion.inserts.end());
  const std::set<BlockId> deletes(motion.deletes.begin(), motion.deletes.end());
  std::vector<bool> enters_with_value(graph.num_blocks());
  for (std::size_t round = 0; round <= graph.num_blocks(); ++round)
    for (EdgeId e = 0; e < graph.num_edges(); ++e) {
      const BlockId from = graph.from(e);
      const BlockId to = graph.to(e);
      const bool has_value =
          problem.avloc.test(from, motion.expr) ||
          (enters_with_value[from] && !problem.kill.test(from, motion.expr));
      const bool inserted = inserts.count(e) != 0;
      if (!has_value && !inserted)
        continue;
      if ((has_value && inserted) ||
          (problem.antloc.test(to, motion.expr) && deletes.count(to) == 0))
        return true;
      enters_with_value[to] = true;
    }
  return false;
}

TEST(Reducibility, AgreesWithCollapsingTheGraph) {
  check_property(500, [] {
    const FlowGraph graph = random_graph(unobstructed);
    EXPECT_EQ(irreducible_loop(graph).empty(), collapses(graph));
  });
}

TEST(Restructuring, PassesTheCheckerAndKeepsToItsBudget) {
  for_all_problems(300, large_shape, [](const Problem &problem) {
    const CopyRules rules = random_rules(problem.graph);
    CopyBudget budget;
    budget.growth = below(100);
    for (const CopyPlan &plan :
         {compre(problem, rules, budget), pgpre(problem, rules, below(2), budget)}) {
      if (plan.steps.empty())
        continue;
      EXPECT_EQ(check_copies(problem.graph, rules, plan.copies), std::nullopt);
      EXPECT_LE(rules.size_of(copied(problem, plan)), budget.growth);
      const Problem result = after(problem, plan);
      EXPECT_EQ(Checker(result).check(run_partial_cmp_pre(result)), std::nullopt);
    }
  });
}

TEST(Restructuring, SharesOutEachCountAndConservesFlow) {
  for_all_problems(200, balanced, [](const Problem &small) {
    const Problem problem = scaled_up(small);
    const Restructuring copies = compre(problem, CopyRules(problem.graph)).copies;
    const std::vector<Count> edge_count = copies.edge_counts(problem.edge_count);
    std::map<BlockId, double> shares;
    for (BlockId b = 1; b < copies.graph.num_blocks(); ++b) {
      const BlockId origin = copies.block_origin[b];
      shares[origin] += copies.share[b];
      double inflow = 0;
      for (const EdgeId e : copies.graph.preds(b))
        inflow += static_cast<double>(edge_count[e]) / scale;
      EXPECT_NEAR(inflow, copies.share[b] * small.block_count[origin], 1e-6) << b;
    }
    for (const auto &[block, sum] : shares)
      EXPECT_NEAR(sum, 1, 1e-9) << block;
  });
}

TEST(Restructuring, FewerStepsAreAPrefixOfThePlan) {
  for_all_problems(100, balanced, [](const Problem &problem) {
    const CopyRules rules(problem.graph);
    const CopyPlan whole = compre(problem, rules);
    CopyBudget budget;
    budget.steps = below(whole.steps.size() + 1);
    const CopyPlan part = compre(problem, rules, budget);
    ASSERT_EQ(part.steps.size(), budget.steps);
    const Blocks &first = part.copies.block_origin;
    EXPECT_TRUE(
        std::equal(first.begin(), first.end(), whole.copies.block_origin.begin()));
  });
}

TEST(ComPre, LeavesNoPartialRedundancyOnAnyPath) {
  int beyond_motion = 0;
  for (const Shape &shape : {unobstructed, balanced})
    for_all_problems(200, shape, [&](const Problem &problem) {
      const CopyPlan plan = compre(problem, CopyRules(problem.graph));
      EXPECT_TRUE(plan.refusals.empty());
      const Problem result = after(problem, plan);
      const Plan motions = run_cm_pre(result);
      for (const ExprId x : generated_exprs()) {
        const Motion motion = motion_of(motions, x);
        EXPECT_TRUE(is_correct(result, motion)) << x;
        EXPECT_FALSE(has_redundant_path(result, motion)) << x;
        beyond_motion += has_redundant_path(problem, motion_of(run_lcm(problem), x));
      }
    });
  EXPECT_GT(beyond_motion, 100) << "the generated problems are too easy";
}

TEST(ComPre, SavesTheEvaluationsThatFrequencyAnalysisPredicts) {
  for_all_problems(200, balanced, [](const Problem &small) {
    const Problem problem = scaled_up(small);
    const Problem result = after(problem, compre(problem, CopyRules(problem.graph)));
    for (const ExprId x : generated_exprs()) {
      const mpz_class error = evaluations(problem, run_cm_pre, x) -
                              evaluations(result, run_cm_pre, x) -
                              exact(blocked_evaluations(problem, std::vector{x}));
      EXPECT_NEAR(error.get_d() / scale, 0, 1e-6) << x;
    }
  });
}

TEST(ComPre, KeepsAReducibleGraphReducible) {
  int tried = 0;
  for_all_problems(1000, {10, 14, true}, [&](const Problem &problem) {
    if (!collapses(problem.graph))
      return;
    const CopyPlan plan = compre(problem, CopyRules(problem.graph));
    EXPECT_TRUE(collapses(after(problem, plan).graph));
    tried += plan.steps.empty() ? 0 : 1;
  });
  EXPECT_GT(tried, 100) << "the generated problems are too easy";
}

// The loop computes in 2 or in 3, or leaves from its header 1.  The first trip's copy
// of the header would enter it at both, so the copy goes on to their join, 4.
Problem loop_with_two_uses() {
  return make_problem(
      {{0, 1, 1}, {1, 2, 5}, {1, 3, 5}, {2, 4, 5}, {3, 4, 5}, {4, 1, 10}, {1, 5, 1}},
      {{2, "c"}, {3, "c"}});
}

TEST(ComPre, ExtendsTheCopyToTheCommonPostDominator) {
  const Problem problem = loop_with_two_uses();
  EXPECT_EQ(copied(problem, compre(problem, CopyRules(problem.graph))),
            (Blocks{1, 2, 3}));
}

TEST(ComPre, SaysWhyARegionStays) {
  const Problem problem = loop_with_two_uses();
  const auto reason = [&](BlockId uncopyable, const CopyBudget &budget) {
    CopyRules rules(problem.graph);
    rules.uncopyable[uncopyable] = true;
    const CopyPlan plan = compre(problem, rules, budget);
    EXPECT_TRUE(plan.steps.empty());
    return plan.refusals.at(0).reason;
  };
  EXPECT_EQ(reason(1, {}), CopyRefusal::uncopyable);
  EXPECT_EQ(reason(2, {}), CopyRefusal::irreducible);
  EXPECT_EQ(reason(0, {2, SIZE_MAX, SIZE_MAX}), CopyRefusal::growth);
  EXPECT_EQ(reason(0, {SIZE_MAX, SIZE_MAX, 8}), CopyRefusal::work);
}

// The region is 3, 4, 5 and 6, of which 5 is cold.  Its MUST exit runs 800 times, half
// of them with the value.  Each expression is unsafe to speculate.
Problem diamond_region(ExprId exprs = 1) {
  const Problem shape = make_problem({{0, 1, 500},
                                      {0, 2, 500},
                                      {1, 3, 500},
                                      {2, 3, 500},
                                      {3, 4, 990},
                                      {3, 5, 10},
                                      {4, 6, 990},
                                      {5, 6, 10},
                                      {6, 7, 800},
                                      {6, 8, 200},
                                      {7, 8, 800}},
                                     {});
  Problem problem(shape.graph, exprs);
  problem.block_count = shape.block_count;
  problem.edge_count = shape.edge_count;
  for (ExprId x = 0; x < exprs; ++x) {
    BlockScan(problem, 1).compute(x);
    BlockScan(problem, 7).compute(x);
    problem.hazards.guarded.set(x);
  }
  bar_unsafe_edges(problem);
  return problem;
}

TEST(PgPre, CopiesOnlyIfTheBenefitExceedsTheThresholdTimesTheSize) {
  const Problem problem = diamond_region();
  const CopyRules rules(problem.graph);
  const CopyPlan plan = pgpre(problem, rules, 1);
  EXPECT_EQ(copied(problem, plan), (Blocks{3, 4, 5, 6}));
  EXPECT_DOUBLE_EQ(plan.steps.at(0).benefit, 400);
  EXPECT_EQ(evaluations(after(problem, plan), run_partial_cmp_pre), 1300 - 400);
  EXPECT_EQ(pgpre(problem, rules, 133).refusals.at(0).reason,
            CopyRefusal::unprofitable);
}

TEST(PgPre, PeelsTheHotPathPastALargeOrUncopyableColdBlock) {
  const Problem problem = diamond_region();
  CopyRules large(problem.graph);
  large.size[5] = 1000;
  const CopyPlan plan = pgpre(problem, large, 10);
  EXPECT_EQ(copied(problem, plan), (Blocks{3, 4, 6}));
  EXPECT_DOUBLE_EQ(plan.steps.at(0).benefit, 396);

  CopyRules forbidden(problem.graph);
  forbidden.uncopyable[5] = true;
  EXPECT_EQ(copied(problem, pgpre(problem, forbidden, 0)), (Blocks{3, 4, 6}));
}

TEST(PgPre, CopiesASharedRegionOnceAndAddsTheBenefits) {
  const Problem problem = diamond_region(2);
  const CopyPlan plan = pgpre(problem, CopyRules(problem.graph), 200);
  ASSERT_EQ(plan.steps.size(), 1U);
  EXPECT_EQ(plan.steps[0].exprs, (std::vector<ExprId>{0, 1}));
  EXPECT_DOUBLE_EQ(plan.steps[0].benefit, 2 * 396);
}

TEST(PgPre, CopiesNothingForWhatSpeculationSaves) {
  Problem problem = diamond_region();
  problem.barred = BitMatrix(problem.graph.num_edges(), 1);
  const CopyRules rules(problem.graph);
  EXPECT_DOUBLE_EQ(pgpre(problem, rules, 1).steps.at(0).benefit, 400 - 300);
  EXPECT_TRUE(pgpre(problem, rules, 50).steps.empty());
}

// Half of the NO entry's flow leaves the region at 3.  Block 4 is too large to copy.
TEST(PgPre, PeelsAHotNoPathSoThatSpeculationPays) {
  const Problem problem = make_problem({{0, 1, 100},
                                        {0, 2, 100},
                                        {1, 3, 100},
                                        {2, 3, 100},
                                        {3, 6, 100},
                                        {3, 4, 100},
                                        {4, 5, 80},
                                        {4, 6, 20},
                                        {5, 6, 80}},
                                       {{1, "c"}, {5, "c"}});
  CopyRules rules(problem.graph);
  rules.size[4] = 1000;
  EXPECT_EQ(evaluations(problem, run_mc_pre), 180);
  const CopyPlan plan = pgpre(problem, rules, 1);
  EXPECT_EQ(copied(problem, plan), Blocks{3});
  EXPECT_EQ(evaluations(after(problem, plan), run_partial_cmp_pre), 150);
}

class CopyChecker : public testing::Test {
protected:
  Fault check() const { return check_copies(problem.graph, rules, copies); }

  void redirect(EdgeId edge, BlockId target) {
    std::vector<Edge> edges;
    for (EdgeId e = 0; e < copies.graph.num_edges(); ++e)
      edges.push_back({copies.graph.from(e), e == edge ? target : copies.graph.to(e)});
    copies.graph = FlowGraph(copies.graph.num_blocks(), edges);
  }

  Problem problem = diamond_region();
  CopyRules rules{problem.graph};
  // Edge 2 now leads from block 1 to block 9, the copy of 3.
  Restructuring copies = compre(problem, rules).copies;
};

TEST_F(CopyChecker, RejectsABranchToAnotherStatement) {
  EXPECT_EQ(check(), std::nullopt);
  redirect(2, 10);
  EXPECT_EQ(check(), "other statements follow edge 1->10");
}

TEST_F(CopyChecker, RejectsACopyThatNothingReaches) {
  redirect(2, 3);
  EXPECT_EQ(check(), "nothing leads to block 9");
}

TEST_F(CopyChecker, RejectsWhatTheRulesForbid) {
  rules.uncopyable[4] = true;
  EXPECT_EQ(check(), "a copy of uncopyable block 4");
  rules.fixed[2] = true;
  EXPECT_EQ(check(), "redirection of fixed edge 1->3");
}

TEST_F(CopyChecker, RejectsAWrongOrMissingOrigin) {
  copies.block_origin[0] = 1;
  EXPECT_EQ(check(), "a wrong origin for block 0");
  copies.block_origin.pop_back();
  EXPECT_EQ(check(), "a block or an edge has no origin");
}

TEST_F(CopyChecker, RejectsALostBranch) {
  problem.graph = FlowGraph(9, {{0, 1}});
  EXPECT_EQ(check(), "a branch is lost or gained in block 0");
}

} // namespace
} // namespace preplus::test
