#include "core/check/checker.h"

#include <gtest/gtest.h>

#include "testsuite/core/support/algorithms.h"
#include "testsuite/core/support/generator.h"
#include "testsuite/core/support/notation.h"
#include "testsuite/core/support/oracle.h"

namespace preplus::test {
namespace {

TEST(Checker, RejectsExactlyTheMutantsThatTheOracleRejects) {
  std::map<bool, int> verdicts;
  for_all_problems(300, {10, 16}, [&](const Problem &original) {
    // The checker must find unsafe edges even if nothing has barred them.
    Problem problem = original;
    if (one_in(2))
      problem.barred = BitMatrix(problem.graph.num_edges(), problem.num_exprs());
    Checker checker(problem);
    for (const ExprId x : generated_exprs())
      for (const Motion &mutant : mutants(problem, motion_of(run_mc_pre(problem), x))) {
        const bool correct = is_correct(problem, mutant);
        ASSERT_EQ(!checker.check(mutant), correct)
            << x << ": " << describe(problem, mutant);
        ++verdicts[correct];
      }
  });
  EXPECT_GT(verdicts[true], 1000);
  EXPECT_GT(verdicts[false], 1000);
}

// Blocks 1 and 3 compute the expression.  The other way to block 3 is edge 3, from
// block 2, which kills it.
class CheckerFault : public testing::Test {
protected:
  std::string fault(const Plan &plan) const {
    return Checker(problem_).check(plan).value_or("none");
  }
  Problem &problem() { return problem_; }

private:
  Problem problem_ =
      make_problem({{0, 1, 1}, {0, 2, 2}, {1, 3, 1}, {2, 3, 1}, {2, 4, 1}},
                   {{1, "c"}, {2, "k"}, {3, "c"}});
};

TEST_F(CheckerFault, NamesTheBlockWhereTheValueIsMissing) {
  EXPECT_EQ(fault({{0, {3}, {3}, {1}}}), "none");
  EXPECT_EQ(fault({{0, {3}, {3}, {}}}), "the temporary is unset on entry to block 0");
  EXPECT_EQ(fault({{0, {1}, {3}, {1}}}), "the temporary is stale after block 2");
}

TEST_F(CheckerFault, NamesABlockWithNothingToDeleteOrSave) {
  EXPECT_EQ(fault({{0, {}, {2}, {}}}), "nothing to delete in block 2");
  EXPECT_EQ(fault({{0, {}, {}, {2}}}), "nothing to save in block 2");
  EXPECT_EQ(fault({{0, {0}, {1}, {1}}}), "nothing to save in block 1");
}

TEST_F(CheckerFault, NamesABarredOrUnsafeEdge) {
  problem().barred.set(3, 0);
  EXPECT_EQ(fault({{0, {3}, {3}, {1}}}), "insertion on barred edge 2->3");
  problem().hazards.guarded.set(0);
  EXPECT_EQ(fault({{0, {4}, {}, {}}}), "unsafe insertion on edge 2->4");
}

TEST_F(CheckerFault, RefusesRepeatedAndWildIndices) {
  const Plan malformed = {{1, {}, {}, {}},       {no_id, {}, {}, {}},
                          {0, {5}, {}, {}},      {0, {}, {5}, {}},
                          {0, {}, {}, {no_id}},  {0, {3, 3}, {3}, {1}},
                          {0, {3}, {3, 3}, {1}}, {0, {3}, {3}, {1, 1}}};
  for (const Motion &motion : malformed)
    EXPECT_EQ(fault({motion}), "an index is repeated or out of range");
}

TEST_F(CheckerFault, RefusesTwoMotionsOfOneExpression) {
  const Motion motion = {0, {3}, {3}, {1}};
  EXPECT_EQ(fault({motion, motion}), "an expression moves twice");
}

} // namespace
} // namespace preplus::test
