#include "core/motion/measures.h"

#include <gtest/gtest.h>

#include "testsuite/core/support/algorithms.h"
#include "testsuite/core/support/generator.h"
#include "testsuite/core/support/notation.h"
#include "testsuite/core/support/oracle.h"

namespace preplus::test {
namespace {

Measures measure(const Problem &problem, const Plan &plan) {
  Meter meter(problem);
  Measures totals;
  for (const Motion &motion : plan)
    meter.add(motion, totals);
  return totals;
}

TEST(Measures, EvaluationsRemovedAndLifetimesAgreeWithTheOracle) {
  for_all_problems(100, large_shape, [](const Problem &problem) {
    for (const Algorithm run : {run_lcm, run_mc_pre, run_mc_pre_comp}) {
      const Plan plan = run(problem);
      mpz_class removed;
      std::size_t lifetime = 0;
      for (const Motion &motion : plan) {
        removed += cost_after(problem, motion_of({}, motion.expr)).first -
                   cost_after(problem, motion).first;
        lifetime += live_blocks(problem, motion).size();
      }
      const Measures totals = measure(problem, plan);
      EXPECT_EQ(exact(totals.removed()), removed);
      EXPECT_EQ(totals.lifetime_blocks, lifetime);
      EXPECT_EQ(totals.motions, plan.size());
    }
  });
}

// Block 2 is redundant if reached through block 1, and block 3 always is.
TEST(Measures, TellFullRedundanciesFromOthers) {
  const Problem problem = make_problem({{0, 1, 7}, {0, 2, 3}, {1, 2, 7}, {2, 3, 10}},
                                       {{1, "c"}, {2, "c"}, {3, "c"}});
  const Measures totals = measure(problem, run_mc_pre(problem));
  EXPECT_EQ(exact(totals.full_removed), 10);
  EXPECT_EQ(exact(totals.nonfull_removed), 7);
  EXPECT_EQ(totals.insertions, 1U);
  EXPECT_EQ(totals.deletions, 2U);
  EXPECT_EQ(totals.saves, 1U);
}

TEST(Weight, PrintsInDecimalOverItsWholeRange) {
  const Weight most = (((Weight{1} << 126) - 1) << 1) + 1;
  for (const Weight value : {Weight{0}, Weight{-10}, Weight{1} << 64, most, -most - 1})
    EXPECT_EQ(to_string(value), exact(value).get_str());
}

} // namespace
} // namespace preplus::test
