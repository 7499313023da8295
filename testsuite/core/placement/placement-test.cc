// What every placement algorithm promises.

#include <gtest/gtest.h>

#include "core/check/checker.h"
#include "testsuite/core/support/algorithms.h"
#include "testsuite/core/support/generator.h"
#include "testsuite/core/support/notation.h"
#include "testsuite/core/support/oracle.h"

namespace preplus::test {
namespace {

struct NamedAlgorithm {
  const char *name;
  Algorithm run;
};

std::ostream &operator<<(std::ostream &out, const NamedAlgorithm &algorithm) {
  return out << algorithm.name;
}

using Placement = testing::TestWithParam<NamedAlgorithm>;

INSTANTIATE_TEST_SUITE_P(
    Core, Placement,
    testing::Values(NamedAlgorithm{"Lcm", run_lcm}, NamedAlgorithm{"McPre", run_mc_pre},
                    NamedAlgorithm{"McPreComp", run_mc_pre_comp},
                    NamedAlgorithm{"CmPre", run_cm_pre},
                    NamedAlgorithm{"CmpPre", run_cmp_pre},
                    NamedAlgorithm{"PartialCmpPre", run_partial_cmp_pre},
                    NamedAlgorithm{"Resource", run_resource}),
    testing::PrintToStringParamName());

TEST_P(Placement, IsCorrectAndPassesTheChecker) {
  const auto property = [](const Problem &problem) {
    const Plan plan = GetParam().run(problem);
    for (const Motion &motion : plan) {
      EXPECT_TRUE(is_correct(problem, motion))
          << motion.expr << ": " << describe(problem, motion);
      EXPECT_FALSE(motion.deletes.empty());
    }
    EXPECT_EQ(Checker(problem).check(plan), std::nullopt);
  };
  for_all_problems(400, small_shape, property);
  for_all_problems(150, large_shape, property);
}

TEST_P(Placement, KeepsAComputationInABlockWithoutPredecessors) {
  const Problem problem = make_problem({{0, 1, 5}}, {{0, "c"}, {1, "c"}});
  EXPECT_EQ(describe(problem, motion_of(GetParam().run(problem), 0)),
            "delete 1; save 0");
}

TEST_P(Placement, HoistsAnInvariantOutOfALoopThatAlwaysComputesIt) {
  const Problem problem = make_problem({{0, 1, 1}, {1, 1, 9}, {1, 2, 1}}, {{1, "c"}});
  EXPECT_EQ(describe(problem, motion_of(GetParam().run(problem), 0)),
            "insert 0-1; delete 1");
}

// Anything that recursed would overflow the stack.  The chain is the body of a loop,
// and computes a guarded expression at its far end.
TEST_P(Placement, HandlesAChainOfAMillionBlocks) {
  constexpr BlockId last = 1'000'000;
  std::vector<CountedEdge> edges = {{0, 1, 1}, {last, 1, 9}, {last, last + 1, 1}};
  for (BlockId b = 1; b < last; ++b)
    edges.push_back({b, b + 1, 10});
  Problem problem = make_problem(edges, {{last, "c"}});
  problem.hazards.guarded.set(0);
  bar_unsafe_edges(problem);

  const Plan plan = GetParam().run(problem);
  EXPECT_EQ(describe(problem, motion_of(plan, 0)), "insert 0-1; delete 1000000");
  EXPECT_EQ(Checker(problem).check(plan), std::nullopt);
  EXPECT_TRUE(problem.graph.blocks_on_cycles()[last / 2]);
}

} // namespace
} // namespace preplus::test
