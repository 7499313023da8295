// Gupta, Berson and Fang's Figures 1 and 2, and what their algorithms promise.

#include <gtest/gtest.h>

#include "core/check/checker.h"
#include "core/motion/measures.h"
#include "testsuite/core/support/algorithms.h"
#include "testsuite/core/support/generator.h"
#include "testsuite/core/support/oracle.h"
#include "testsuite/core/support/sinking-model.h"

namespace preplus::test {
namespace {

// The counts of the paths that the paper weighs, named as in Figure 2.  The other three
// paths run 10 times each.
struct Counts {
  Count via_3_8;
  Count via_4_9;
  Count via_5_9;
};

PathProfile figure_2_paths(Counts counts) {
  return {{{1, 3, 7, 8, 10}, no_id, counts.via_3_8},
          {{1, 2, 4, 6, 7, 9, 10}, no_id, counts.via_4_9},
          {{1, 2, 5, 6, 7, 9, 10}, no_id, counts.via_5_9},
          {{1, 3, 7, 9, 10}, no_id, 10},
          {{1, 2, 4, 6, 7, 8, 10}, no_id, 10},
          {{1, 2, 5, 6, 7, 8, 10}, no_id, 10}};
}

std::vector<CountedEdge> edges_of(const PathProfile &paths) {
  std::map<std::pair<BlockId, BlockId>, Count> counts;
  for (const Path &path : paths)
    for (std::size_t i = 1; i < path.blocks.size(); ++i)
      counts[{path.blocks[i - 1], path.blocks[i]}] += path.count;
  std::vector<CountedEdge> edges;
  edges.reserve(counts.size());
  for (const auto &[ends, count] : counts)
    edges.push_back({ends.first, ends.second, count});
  return edges;
}

// With the unit busy in BLOCKS.  An edge belongs to the end that has it alone.
Slots busy_in(const FlowGraph &graph, const std::set<BlockId> &blocks) {
  Slots slots;
  for (EdgeId e = 0; e < graph.num_edges(); ++e)
    if (blocks.count(graph.preds(graph.to(e)).size() == 1 ? graph.to(e)
                                                          : graph.from(e)) != 0)
      slots.left[e] = 0;
  return slots;
}

struct Outcome {
  std::string motion;
  std::string refusal;
};

template <typename Place> Outcome outcome_of(const Problem &problem, Place place) {
  Outcome outcome;
  NetworkLog log;
  log.refused = [&](ExprId, const char *reason) { outcome.refusal = reason; };
  const Plan plan = place(log);
  EXPECT_EQ(Checker(problem).check(plan), std::nullopt);
  outcome.motion = describe(problem, motion_of(plan, 0));
  return outcome;
}

// x + y is computed in 3, 4 and 8.
Outcome figure_2(Counts counts, const std::set<BlockId> &busy) {
  const PathProfile profile = figure_2_paths(counts);
  const Problem problem =
      make_problem(edges_of(profile), {{3, "c"}, {4, "c"}, {8, "c"}});
  const PathSets paths(problem.graph, profile);
  Slots slots = busy_in(problem.graph, busy);
  return outcome_of(problem, [&](NetworkLog &log) {
    return resource_sensitive_hoisting(problem, all_exprs(problem), &paths, slots, log);
  });
}

// The same graph, run from 10 to 1.  x is assigned in 8, and read in 5 alone.
Outcome figure_1(Counts counts, const std::set<BlockId> &busy,
                 PredicationTerms terms = {}) {
  PathProfile profile = figure_2_paths(counts);
  for (Path &path : profile)
    std::reverse(path.blocks.begin(), path.blocks.end());
  const SinkingModel model{make_problem(edges_of(profile), {}), {{8, "s"}, {5, "r"}}};
  const Problem problem = model.problem();
  const PathSets paths = PathSets(model.program.graph, profile).reversed();
  Slots slots = busy_in(model.program.graph, busy);
  return outcome_of(problem, [&](NetworkLog &log) {
    return resource_sensitive_sinking(
        problem, all_exprs(problem), &paths, slots,
        [&](ExprId, const Predicate &) { return terms; }, log);
  });
}

constexpr char no_unit[] = "no functional unit is free where it would go";

TEST(Figure2, HoistsTo5WithAFreeAdder) {
  EXPECT_EQ(figure_2({50, 20, 20}, {}).motion, "insert 5-6; delete 8; save 3 4");
}

TEST(Figure2, Weighs138And468Against569WithAFreeAdder) {
  EXPECT_EQ(figure_2({11, 99, 20}, {}).motion, "insert 5-6; delete 8; save 3 4");
  EXPECT_EQ(figure_2({10, 99, 20}, {}).motion, "");
}

TEST(Figure2, HoistsTo6IfTheAdderIsBusyIn5AndAbove) {
  const Outcome outcome = figure_2({41, 20, 20}, {2, 5});
  EXPECT_EQ(outcome.motion, "insert 6-7; delete 8; save 3");
  EXPECT_EQ(outcome.refusal, no_unit);
}

TEST(Figure2, StaysUnless138OutweighsBothPathsThrough679) {
  EXPECT_EQ(figure_2({40, 20, 20}, {2, 5}).motion, "");
}

TEST(Figure2, HoistsPastABusyAdderToAFreeOne) {
  EXPECT_EQ(figure_2({50, 20, 20}, {5}).motion, "insert 1-2; delete 4 8; save 3");
}

TEST(Figure2, StaysIfTheAdderIsBusyEverywhere) {
  const Outcome outcome = figure_2({99, 1, 1}, {2, 5, 6});
  EXPECT_EQ(outcome.motion, "");
  EXPECT_EQ(outcome.refusal, no_unit);
}

TEST(Figure1, SinksTo5UnderAPredicateWithAFreeMultiplier) {
  EXPECT_EQ(figure_1({50, 20, 20}, {}).motion,
            "insert 6-5; delete 8; save 3 4; 6-5 if 10-8");
}

TEST(Figure1, SinksTo6IfTheMultiplierIsBusyIn5) {
  EXPECT_EQ(figure_1({41, 20, 20}, {5}).motion,
            "insert 7-6; delete 8; save 3; 7-6 if 10-8");
}

TEST(Figure1, StaysUnless831OutweighsBothPathsThrough976) {
  EXPECT_EQ(figure_1({40, 20, 20}, {5}).motion, "");
}

TEST(Figure1, StaysIfTheMultiplierIsBusyEverywhere) {
  const Outcome outcome = figure_1({99, 1, 1}, {5, 6});
  EXPECT_EQ(outcome.motion, "");
  EXPECT_EQ(outcome.refusal, no_unit);
}

TEST(Figure1, StaysIfThePredicateIsRefusedOrTooDear) {
  EXPECT_EQ(figure_1({50, 20, 20}, {}, {"no"}).refusal, "no");
  EXPECT_NE(figure_1({50, 20, 20}, {}, {nullptr, 39}).motion, "");
  const Outcome dear = figure_1({50, 20, 20}, {}, {nullptr, 40});
  EXPECT_EQ(dear.motion, "");
  EXPECT_EQ(dear.refusal, "its predicate would cost more than sinking saves");
}

TEST(Resource, GivesASlotToOneExpressionOnly) {
  Problem problem(FlowGraph(4, {{0, 1}, {0, 2}, {1, 3}, {2, 3}}), 2);
  for (const BlockId b : {1, 3})
    for (const ExprId x : {0, 1})
      BlockScan(problem, b).compute(x);
  Slots slots;
  slots.left = {{1, 0}, {3, 1}};
  NetworkLog log;
  const Plan plan =
      resource_sensitive_hoisting(problem, all_exprs(problem), nullptr, slots, log);
  ASSERT_EQ(plan.size(), 1U);
  EXPECT_EQ(describe(problem, plan[0]), "insert 2-3; delete 3; save 1");
}

// The loop is entered 10 times.  Block 2 computes the invariant USES times in all.
TEST(Resource, SpeculatesOutOfALoopThatNeedsTheValueMoreThanOnce) {
  const auto motion = [](Count uses) {
    const Problem problem = make_problem({{0, 1, 10},
                                          {1, 2, uses},
                                          {1, 3, 1000 - uses},
                                          {2, 3, uses},
                                          {3, 1, 990},
                                          {3, 4, 10}},
                                         {{2, "c"}});
    return describe(problem, motion_of(run_resource(problem), 0));
  };
  EXPECT_EQ(motion(30), "insert 0-1; delete 2");
  EXPECT_EQ(motion(5), "");
}

TEST(Resource, UsesFreeUnitsAloneAndLengthensNoPathWithoutAProfile) {
  for_all_problems(400, {12, 18, true}, [](const Problem &problem) {
    Slots slots;
    for (EdgeId e = 0; e < problem.graph.num_edges(); ++e)
      if (one_in(3))
        slots.left[e] = 0;
    const PathSets paths(problem.graph,
                         estimate_hot_paths(problem.graph, problem.edge_count));
    for (const PathSets *profile : {&paths, static_cast<const PathSets *>(nullptr)}) {
      NetworkLog log;
      for (const Motion &motion : resource_sensitive_hoisting(
               problem, generated_exprs(), profile, slots, log)) {
        SCOPED_TRACE(describe(problem, motion));
        EXPECT_TRUE(is_correct(problem, motion));
        for (const EdgeId e : motion.inserts)
          EXPECT_EQ(slots.left.count(e), 0U);
        EXPECT_TRUE(profile ||
                    !slower_on_some_path(problem, motion, {motion.expr, {}, {}, {}}));
      }
    }
  });
}

TEST(Resource, AddsNoEvaluationsUnderAnyCounts) {
  for_all_problems(400, {12, 18, true}, [](const Problem &problem) {
    for (const Motion &motion : run_resource(problem))
      EXPECT_TRUE(evaluations_saved(problem, motion) >= 0) << describe(problem, motion);
  });
}

TEST(Resource, WithFreeUnitsLiesBetweenLcmAndMcPre) {
  for_all_problems(400, {12, 18, true, false, true}, [](const Problem &problem) {
    const Plan plans[] = {run_lcm(problem), run_resource(problem), run_mc_pre(problem)};
    for (const ExprId x : generated_exprs())
      for (const int i : {0, 1})
        EXPECT_TRUE(evaluations_saved(problem, motion_of(plans[i], x)) <=
                    evaluations_saved(problem, motion_of(plans[i + 1], x)))
            << x << ", plan " << i;
  });
}

} // namespace
} // namespace preplus::test
