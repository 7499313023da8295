// The cut that prices copies and live ranges too.

#include <gtest/gtest.h>

#include "core/check/checker.h"
#include "core/placement/priced-motion.h"
#include "testsuite/core/support/algorithms.h"
#include "testsuite/core/support/generator.h"
#include "testsuite/core/support/notation.h"
#include "testsuite/core/support/oracle.h"

namespace preplus::test {
namespace {

// Prices that follow from the counts, with no relation among them.
class ScatteredPrices final : public Prices {
public:
  explicit ScatteredPrices(const Problem &problem) : problem_(problem) {}

  Weight keep(ExprId, BlockId b) const override { return 1 + count(b) % 97; }
  Weight insert(ExprId, EdgeId e) const override { return problem_.edge_count[e] % 41; }
  Weight save(ExprId, BlockId b) const override { return count(b) % 13; }
  Weight hold(ExprId, BlockId b) const override { return count(b) % 7; }
  void commit(const Motion &, Span<BlockId>) override {}

private:
  Count count(BlockId b) const { return problem_.block_count[b]; }

  const Problem &problem_;
};

// What MOTION saves over doing nothing.  A save that nothing reads is left out.
Weight gain(const Problem &problem, const Prices &prices, const Motion &motion) {
  const std::set<BlockId> live = live_blocks(problem, motion);
  const auto is_read = [&](EdgeId e) {
    return live.count(problem.graph.to(e)) != 0 &&
           std::count(motion.inserts.begin(), motion.inserts.end(), e) == 0;
  };
  Weight total = 0;
  for (const BlockId b : motion.deletes)
    total += prices.keep(motion.expr, b);
  for (const EdgeId e : motion.inserts)
    total -= prices.insert(motion.expr, e);
  for (const BlockId b : motion.saves)
    if (const Span<EdgeId> out = problem.graph.succs(b);
        std::any_of(out.begin(), out.end(), is_read))
      total -= prices.save(motion.expr, b);
  for (const BlockId b : live)
    total -= prices.hold(motion.expr, b);
  return total;
}

Plan place(const Problem &problem, Prices &prices) {
  NetworkLog log;
  return priced_motion(problem, all_exprs(problem), prices, log);
}

TEST(PricedMotion, IsCorrectAndStrictlyGains) {
  for_all_problems(200, large_shape, [](const Problem &problem) {
    ScatteredPrices prices(problem);
    const Plan plan = place(problem, prices);
    EXPECT_EQ(Checker(problem).check(plan), std::nullopt);
    for (const Motion &motion : plan) {
      EXPECT_TRUE(is_correct(problem, motion)) << describe(problem, motion);
      EXPECT_GT(exact(gain(problem, prices, motion)), 0);
    }
  });
}

TEST(PricedMotion, NoPlacementIsCheaper) {
  for_all_problems(300, small_shape, [](const Problem &problem) {
    ScatteredPrices prices(problem);
    const Plan plan = place(problem, prices);
    for (const ExprId expr : generated_exprs()) {
      Weight best = 0;
      for_each_placement(problem, expr, [&](const Motion &rival) {
        best = std::max(best, gain(problem, prices, rival));
      });
      EXPECT_EQ(exact(gain(problem, prices, motion_of(plan, expr))), exact(best));
    }
  });
}

// Room for one temporary.  Expression N costs N + 1 times as much as the first.
class OneRegister final : public Prices {
public:
  explicit OneRegister(const Problem &problem) : problem_(problem) {}

  Weight keep(ExprId expr, BlockId b) const override {
    return Weight{problem_.block_count[b]} * (expr + 1);
  }
  Weight insert(ExprId expr, EdgeId e) const override {
    return Weight{problem_.edge_count[e]} * (expr + 1);
  }
  Weight save(ExprId, BlockId) const override { return 0; }
  Weight hold(ExprId, BlockId b) const override {
    return taken_.count(b) != 0 ? MaxFlow::infinite : 0;
  }
  void commit(const Motion &, Span<BlockId> live) override {
    taken_.insert(live.begin(), live.end());
  }

private:
  const Problem &problem_;
  std::set<BlockId> taken_;
};

TEST(PricedMotion, GivesTheLastRegisterToTheMostProfitable) {
  Problem problem(FlowGraph(3, {{0, 1}, {1, 1}, {1, 2}}), 3);
  problem.block_count = {1, 10, 1};
  problem.edge_count = {1, 9, 1};
  BlockScan loop(problem, 1);
  for (const ExprId expr : all_exprs(problem))
    loop.compute(expr);

  OneRegister prices(problem);
  const Plan plan = place(problem, prices);
  ASSERT_EQ(plan.size(), 1U);
  EXPECT_EQ(plan[0].expr, 2U);
  EXPECT_EQ(describe(problem, plan[0]), "insert 0-1; delete 1");
}

} // namespace
} // namespace preplus::test
