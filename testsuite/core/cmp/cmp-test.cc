#include "core/cmp/cmp.h"

#include <gtest/gtest.h>

#include "testsuite/core/support/algorithms.h"
#include "testsuite/core/support/generator.h"
#include "testsuite/core/support/notation.h"
#include "testsuite/core/support/oracle.h"

namespace preplus::test {
namespace {

constexpr Shape well_formed = {30, 50, true};
constexpr Shape unobstructed = {30, 50, true, false};
constexpr Shape balanced = {30, 50, true, true, true};

Holds by_paths(const Problem &problem, Direction direction, BlockId b, ExprId x) {
  const BitMatrix &gen =
      direction == Direction::forward ? problem.avloc : problem.antloc;
  const auto on = [&](Paths paths) {
    return holds_on_paths(problem.graph, direction, paths, gen, problem.kill, b, x);
  };
  if (on(Paths::all_finite))
    return Holds::must;
  return on(Paths::some) ? Holds::may : Holds::no;
}

TEST(PathFacts, AgreeWithASearchOfThePaths) {
  for_all_problems(100, unobstructed, [](const Problem &problem) {
    const PathFacts facts(problem);
    for (const ExprId x : generated_exprs())
      for (BlockId b = 1; b < problem.graph.num_blocks(); ++b) {
        EXPECT_EQ(facts.available_out(b, x),
                  by_paths(problem, Direction::forward, b, x));
        EXPECT_EQ(facts.anticipated_in(b, x),
                  by_paths(problem, Direction::backward, b, x));
      }
  });
}

// Block 3 is a region, with a NO entry from 2 and a MUST exit to 4.
Problem hourglass(Count no_entry, Count must_exit) {
  return make_problem({{0, 1, 100 - no_entry},
                       {0, 2, no_entry},
                       {1, 3, 100 - no_entry},
                       {2, 3, no_entry},
                       {3, 4, must_exit},
                       {3, 5, 100 - must_exit},
                       {4, 5, must_exit}},
                      {{1, "c"}, {4, "c"}});
}

TEST(Regions, HaveTheirEntriesAndExits) {
  const Problem problem = hourglass(30, 60);
  const std::vector<CmpRegion> regions = RegionFinder(problem).regions(0);
  ASSERT_EQ(regions.size(), 1U);
  EXPECT_EQ(regions[0].blocks, std::vector<BlockId>{3});
  EXPECT_EQ(regions[0].must_entries, std::vector<EdgeId>{2});
  EXPECT_EQ(regions[0].no_entries, std::vector<EdgeId>{3});
  EXPECT_EQ(exact(regions[0].total_uses()), 60);
}

TEST(Regions, PartitionThePreventedBlocksAndShareNoInnerEdge) {
  int with_several = 0;
  for_all_problems(200, large_shape, [&](const Problem &problem) {
    RegionFinder finder(problem);
    for (const ExprId x : generated_exprs()) {
      const std::vector<CmpRegion> regions = finder.regions(x);
      std::map<BlockId, const CmpRegion *> owner;
      for (const CmpRegion &region : regions)
        for (const BlockId b : region.blocks)
          EXPECT_TRUE(owner.emplace(b, &region).second);
      for (BlockId b = 0; b < problem.graph.num_blocks(); ++b)
        EXPECT_EQ(owner.count(b) != 0, finder.facts().prevented().test(b, x));
      for (const CmpRegion &region : regions) {
        EXPECT_FALSE(region.no_entries.empty() || region.must_entries.empty() ||
                     region.uses.empty());
        for (const EdgeId e : region.inner)
          EXPECT_EQ(owner[problem.graph.from(e)], &region);
      }
      with_several += regions.size() > 1 ? 1 : 0;
    }
  });
  EXPECT_GT(with_several, 50) << "the generated problems are too easy";
}

TEST(CmPre, RemovesExactlyWhatLcmRemovesOnEveryPath) {
  for_all_problems(400, well_formed, [](const Problem &problem) {
    const Plan ours = run_cm_pre(problem);
    const Plan lazy = run_lcm(problem);
    for (const ExprId x : generated_exprs()) {
      EXPECT_FALSE(
          slower_on_some_path(problem, motion_of(ours, x), motion_of(lazy, x)));
      EXPECT_FALSE(
          slower_on_some_path(problem, motion_of(lazy, x), motion_of(ours, x)));
    }
  });
}

TEST(CmpPre, SpeculatesOnlyIfTheMustExitsOutweighTheNoEntries) {
  const Problem profitable = hourglass(30, 31);
  EXPECT_EQ(describe(profitable, motion_of(run_cmp_pre(profitable), 0)),
            "insert 2-3; delete 4; save 1");
  EXPECT_TRUE(run_cmp_pre(hourglass(30, 30)).empty());
  EXPECT_TRUE(run_partial_cmp_pre(hourglass(30, 30)).empty());
}

TEST(CmpPre, LeavesRegionsAloneOnceTheBudgetIsSpent) {
  const Problem problem = hourglass(30, 60);
  NetworkLog log;
  log.arc_budget = 0;
  EXPECT_TRUE(cmp_pre(problem, all_exprs(problem), log).empty());
}

// The region is 3 and 6.  The hot NO entry from 5 serves only the cold use in 7.
TEST(CmpPre, PartialSpeculationLeavesOutAnEntryThatDoesNotPay) {
  const Problem problem = make_problem({{0, 1, 90},
                                        {0, 2, 10},
                                        {0, 5, 100},
                                        {1, 3, 90},
                                        {2, 3, 10},
                                        {3, 4, 80},
                                        {3, 6, 20},
                                        {5, 6, 100},
                                        {6, 7, 5},
                                        {6, 8, 115},
                                        {4, 8, 80},
                                        {7, 8, 5}},
                                       {{1, "c"}, {4, "c"}, {7, "c"}});
  EXPECT_TRUE(run_cmp_pre(problem).empty());
  EXPECT_EQ(describe(problem, motion_of(run_partial_cmp_pre(problem), 0)),
            "insert 2-3; delete 4; save 1");
}

TEST(CmpPre, LiesBetweenLcmAndMcPre) {
  const Algorithm ladder[] = {run_lcm, run_cmp_pre, run_partial_cmp_pre, run_mc_pre};
  std::map<std::size_t, int> better_than_last;
  for_all_problems(400, balanced, [&](const Problem &problem) {
    std::map<ExprId, mpz_class> last;
    for (std::size_t rung = 0; rung < std::size(ladder); ++rung) {
      const Plan plan = ladder[rung](problem);
      for (const ExprId x : generated_exprs()) {
        const mpz_class left = cost_after(problem, motion_of(plan, x)).first;
        EXPECT_TRUE(rung == 0 || left <= last[x]) << "rung " << rung << ", " << x;
        better_than_last[rung] += left < last[x] ? 1 : 0;
        last[x] = left;
      }
    }
  });
  for (std::size_t rung = 1; rung < std::size(ladder); ++rung)
    EXPECT_GT(better_than_last[rung], 5) << "the problems are too easy for " << rung;
}

} // namespace
} // namespace preplus::test
