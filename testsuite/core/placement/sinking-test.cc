// Partial dead code elimination, predicates, and the checker's view of both.

#include <gtest/gtest.h>

#include "core/check/checker.h"
#include "core/motion/measures.h"
#include "core/placement/pde.h"
#include "testsuite/core/support/algorithms.h"
#include "testsuite/core/support/generator.h"
#include "testsuite/core/support/sinking-model.h"

namespace preplus::test {
namespace {

Motion knoop(const Problem &problem) {
  return motion_of(partial_dead_code_elimination(problem, all_exprs(problem)), 0);
}

Motion guided(const Problem &problem) {
  NetworkLog log;
  return motion_of(profile_guided_pde(problem, all_exprs(problem), log), 0);
}

Motion by_resources(const Problem &problem, Slots slots = {}) {
  const FlowGraph flow = problem.graph.reversed();
  const PathSets paths =
      PathSets(flow, estimate_hot_paths(flow, problem.edge_count)).reversed();
  NetworkLog log;
  const auto for_nothing = [](ExprId, const Predicate &) { return PredicationTerms{}; };
  return motion_of(resource_sensitive_sinking(problem, all_exprs(problem), &paths,
                                              slots, for_nothing, log),
                   0);
}

// Two branches in a row, whose arms 1 and 3 run 2 and 3 times in 10.
SinkingModel two_arms(std::map<BlockId, std::string> bodies, bool is_update = false) {
  return {make_problem(
              {{0, 1, 2}, {0, 2, 8}, {1, 2, 2}, {2, 3, 3}, {2, 4, 7}, {3, 4, 3}}, {}),
          std::move(bodies), is_update};
}

TEST(Pde, SinksIntoTheOneArmThatReads) {
  const Problem problem = two_arms({{0, "s"}, {1, "r"}}).problem();
  EXPECT_EQ(describe(problem, knoop(problem)), "insert 0-1; delete 0; save 2");
}

TEST(Pde, PassesAJoinThatEveryPathBringsItTo) {
  const Problem problem = two_arms({{0, "s"}, {3, "r"}}).problem();
  EXPECT_EQ(describe(problem, knoop(problem)), "insert 2-3; delete 0; save 4");
}

TEST(Pde, RepeatsAnAssignmentOnlyWithAProfile) {
  const Problem problem = two_arms({{0, "s"}, {1, "r"}, {3, "r"}}).problem();
  EXPECT_EQ(describe(problem, knoop(problem)), "");
  EXPECT_EQ(describe(problem, guided(problem)), "insert 0-1 2-3; delete 0; save 4");
}

TEST(Pde, RepeatsNeitherAnUpdateNorWhatHasLostItsOperand) {
  for (const SinkingModel &model : {two_arms({{0, "s"}, {1, "r"}, {3, "r"}}, true),
                                    two_arms({{0, "s"}, {1, "ra"}, {3, "r"}})})
    EXPECT_TRUE(guided(model.problem()).deletes.empty());
}

TEST(Predication, TakesTheBranchAfterTheAssignmentIfItsOtherArmOverwritesIt) {
  const Problem problem = two_arms({{0, "s"}, {1, "x"}, {3, "r"}}).problem();
  EXPECT_EQ(describe(problem, by_resources(problem)),
            "insert 2-3; delete 0; save 1 4; 2-3 if 0-2");
}

// Block 3 is reached by two ways, and so is the join.
TEST(Predication, RefusesWhereNoOneBranchDecides) {
  const SinkingModel model{make_problem({{0, 1, 6},
                                         {0, 3, 4},
                                         {1, 2, 1},
                                         {1, 3, 5},
                                         {2, 4, 1},
                                         {3, 4, 9},
                                         {4, 5, 1},
                                         {4, 6, 9},
                                         {5, 6, 1}},
                                        {}),
                           {{3, "s"}, {5, "r"}}};
  EXPECT_TRUE(by_resources(model.problem()).deletes.empty());
}

TEST(SinkingChecker, NamesWhatIsWrongWithAPredicate) {
  const Problem problem = two_arms({{0, "s"}, {1, "x"}, {3, "r"}}).problem();
  Motion motion = by_resources(problem);
  Checker checker(problem);
  EXPECT_EQ(checker.check(motion), std::nullopt);
  motion.predicates.at(0).guard = 0;
  EXPECT_EQ(checker.check(motion),
            "the predicate lets a wrong assignment run after block 2");
  motion.predicates.clear();
  EXPECT_EQ(checker.check(motion),
            "some path must not make the assignment after block 2");
}

// Checks PROPERTY on each algorithm's motion, for random programs and busy units.
void for_all_sunk(int cases,
                  const std::function<void(const SinkingModel &, const Problem &,
                                           const Motion &)> &property) {
  check_property(cases, [&] {
    const SinkingModel model = random_sinking_model();
    const Problem problem = model.problem();
    Slots some_busy;
    for (EdgeId e = 0; e < problem.graph.num_edges(); ++e)
      if (one_in(4))
        some_busy.left[e] = 0;
    SCOPED_TRACE(describe(problem, all_exprs(problem)) + "\n" +
                 testing::PrintToString(model.bodies));
    for (const Motion &motion : {knoop(problem), guided(problem), by_resources(problem),
                                 by_resources(problem, some_busy)})
      if (!motion.deletes.empty())
        property(model, problem, motion);
  });
}

TEST(Sinking, ChangesNoValueThatIsReadAndPassesTheChecker) {
  int predicated = 0;
  for_all_sunk(5000, [&](const SinkingModel &model, const Problem &problem,
                         const Motion &motion) {
    EXPECT_TRUE(model.is_preserved_by(motion)) << describe(problem, motion);
    EXPECT_EQ(Checker(problem).check(motion), std::nullopt)
        << describe(problem, motion);
    predicated += !motion.predicates.empty();
  });
  EXPECT_GT(predicated, 10);
}

TEST(SinkingChecker, AcceptsNoMutantThatChangesAValue) {
  std::map<bool, int> verdicts;
  for_all_sunk(400, [&](const SinkingModel &model, const Problem &problem,
                        const Motion &motion) {
    std::vector<Motion> all = mutants(problem, motion);
    for (const EdgeId insert : motion.inserts)
      for (EdgeId guard = 0; guard < problem.graph.num_edges(); ++guard)
        all.emplace_back(motion).predicates = {{insert, guard}};
    Checker checker(problem);
    for (const Motion &mutant : all) {
      const bool accepted = !checker.check(mutant);
      ++verdicts[accepted];
      EXPECT_TRUE(!accepted || model.is_preserved_by(mutant))
          << describe(problem, mutant);
    }
  });
  EXPECT_GT(verdicts[true], 100);
  EXPECT_GT(verdicts[false], 100);
}

} // namespace
} // namespace preplus::test
