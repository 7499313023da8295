// The examples of Xue and Cai, "A lifetime optimal algorithm for speculative PRE".
//
// These graphs are not copies of the paper's drawings.  They are built to fit every
// set, cut and total that its text gives.  Equation numbers are the paper's.

#include <gtest/gtest.h>

#include "testsuite/core/support/algorithms.h"
#include "testsuite/core/support/notation.h"
#include "testsuite/core/support/oracle.h"

namespace preplus::test {
namespace {

using Blocks = std::set<BlockId>;
using Texts = std::set<std::string>;

// Figure 1.  By equation 1, UB = {2, 4, 10, 11, 13} and DB = {6, 11}.
Problem running_example() {
  return make_problem({{1, 2, 500},   {1, 3, 300},   {2, 3, 500},   {3, 4, 300},
                       {3, 5, 500},   {4, 5, 300},   {5, 6, 600},   {5, 7, 200},
                       {6, 7, 600},   {7, 8, 425},   {7, 9, 375},   {8, 10, 400},
                       {8, 14, 25},   {9, 11, 300},  {9, 12, 50},   {9, 14, 25},
                       {10, 12, 400}, {11, 14, 300}, {12, 13, 450}, {13, 14, 450}},
                      {{1, "k"},
                       {2, "c"},
                       {4, "c"},
                       {5, "k"},
                       {6, "kc"},
                       {10, "c"},
                       {11, "ckc"},
                       {13, "c"}});
}

// Block 5 computes the expression and then kills it, so step 3.3 splits it.
Problem figure_4() {
  return make_problem({{1, 2, 200},
                       {1, 3, 100},
                       {2, 3, 200},
                       {3, 4, 150},
                       {3, 5, 150},
                       {4, 6, 150},
                       {5, 6, 150},
                       {6, 7, 300}},
                      {{1, "k"}, {2, "c"}, {5, "ck"}, {6, "c"}});
}

// The network that MC-PRE builds, in the terms of the flow graph.
struct EssentialFlowGraph {
  Blocks sources;
  Blocks sinks;
  std::set<EdgeId> edges;
};

EssentialFlowGraph essential_flow_graph(const Problem &problem) {
  EssentialFlowGraph result;
  NetworkLog log;
  log.observer = [&](const CutNetwork &network) {
    for (std::size_t a = 0; a < network.roles().size(); ++a) {
      const CutNetwork::Role role = network.roles()[a];
      (role.kind == CutNetwork::Role::keep ? result.sinks : result.edges)
          .insert(role.id);
      if (network.flow().arcs()[a].from == MaxFlow::source)
        result.sources.insert(problem.graph.from(role.id));
    }
  };
  mc_pre(problem, all_exprs(problem), log);
  return result;
}

// By exhaustive search: the cheapest sets of essential edges that serve every sink.
Texts minimum_cuts(Problem problem) {
  const EssentialFlowGraph essential = essential_flow_graph(problem);
  for (EdgeId e = 0; e < problem.graph.num_edges(); ++e)
    if (essential.edges.count(e) == 0)
      problem.barred.set(e, 0);
  Texts cuts;
  for (const Motion &motion : cheapest_placements(problem, 0))
    if (motion.deletes.size() == essential.sinks.size())
      cuts.insert(describe(problem, Motion{0, motion.inserts, {}, {}}));
  return cuts;
}

std::string placed(const Problem &problem, Algorithm run) {
  return describe(problem, motion_of(run(problem), 0));
}

mpz_class evaluations(const Problem &problem, const Plan &plan) {
  return cost_after(problem, motion_of(plan, 0)).first;
}

TEST(RunningExample, HasThePapersSourcesAndSinks) {
  const EssentialFlowGraph essential = essential_flow_graph(running_example());
  EXPECT_EQ(essential.sources, Blocks({1, 5}));
  EXPECT_EQ(essential.sinks, Blocks({2, 4, 10, 11, 13}));
}

TEST(RunningExample, HasJustTheMinimumCutsOfEquations13And15) {
  EXPECT_EQ(minimum_cuts(running_example()),
            Texts({"insert 1-2 3-4 5-7", "insert 1-2 1-3 5-7"}));
}

TEST(RunningExample, McPreCompGivesEquation17) {
  EXPECT_EQ(placed(running_example(), run_mc_pre_comp),
            "insert 1-2 1-3 5-7; delete 2 4 10 11 13; save 6 11");
}

TEST(RunningExample, McPreGivesEquation3) {
  EXPECT_EQ(placed(running_example(), run_mc_pre),
            "insert 5-7; delete 10 11 13; save 6");
}

TEST(RunningExample, EvaluationsFallFrom2850To1900AndUnderLcmTo2450) {
  const Problem problem = running_example();
  EXPECT_EQ(evaluations(problem, {}), 2850);
  EXPECT_EQ(evaluations(problem, run_mc_pre(problem)), 1900);
  EXPECT_EQ(evaluations(problem, run_mc_pre_comp(problem)), 1900);
  EXPECT_EQ(evaluations(problem, run_lcm(problem)), 2450);
}

TEST(Figure4, SplitBlockIsBothASourceAndASink) {
  const EssentialFlowGraph essential = essential_flow_graph(figure_4());
  EXPECT_EQ(essential.sources, Blocks({1, 5}));
  EXPECT_EQ(essential.sinks, Blocks({2, 5, 6}));
  // All but (2, 3) and (6, 7).
  EXPECT_EQ(essential.edges, std::set<EdgeId>({0, 1, 3, 4, 5, 6}));
}

TEST(Figure4, McPreCompTakesTheOnlyMinimumCutAndGivesEquation18) {
  EXPECT_EQ(minimum_cuts(figure_4()), Texts({"insert 1-2 1-3 5-6"}));
  EXPECT_EQ(placed(figure_4(), run_mc_pre_comp), "insert 1-2 1-3 5-6; delete 2 5 6");
}

// Equation 26 turns the insertion on block 2's only edge into a save in the block.
TEST(Figure4, McPreComputesInPlaceAndGains200) {
  const Problem problem = figure_4();
  EXPECT_EQ(placed(problem, run_mc_pre), "insert 1-3 5-6; delete 5 6; save 2");
  EXPECT_EQ(evaluations(problem, {}) - evaluations(problem, run_mc_pre(problem)), 200);
}

} // namespace
} // namespace preplus::test
