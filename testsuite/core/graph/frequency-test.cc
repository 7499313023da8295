#include "core/graph/frequency.h"

#include <gtest/gtest.h>

#include "core/cmp/reducibility.h"
#include "testsuite/core/support/generator.h"
#include "testsuite/core/support/notation.h"
#include "testsuite/core/support/oracle.h"

namespace preplus::test {
namespace {

constexpr double rounding = 1e-9;

using Terms = std::vector<FrequencyAnalysis::Term>;

Carries value_on(const Problem &problem, ExprId x, EdgeId e) {
  const BlockId from = problem.graph.from(e);
  if (problem.avloc.test(from, x))
    return Carries::always;
  return problem.kill.test(from, x) ? Carries::never : Carries::as_source;
}

FrequencyAnalysis availability_of(const Problem &problem, ExprId x) {
  FrequencyAnalysis analysis(problem.graph, problem.edge_count);
  analysis.pose([&problem, x](EdgeId e) { return value_on(problem, x, e); });
  return analysis;
}

// The blocks that a value reaches along edges that ran.  All others have 0.
std::vector<bool> reached_by_value(const Problem &problem, ExprId x) {
  const FlowGraph &graph = problem.graph;
  std::vector<bool> reached(graph.num_blocks());
  for (std::size_t round = 0; round < graph.num_blocks(); ++round)
    for (EdgeId e = 0; e < graph.num_edges(); ++e) {
      const Carries carries = value_on(problem, x, e);
      if (problem.edge_count[e] != 0 &&
          (carries == Carries::always ||
           (carries == Carries::as_source && reached[graph.from(e)])))
        reached[graph.to(e)] = true;
    }
  return reached;
}

// Gauss-Jordan elimination over the rationals.  The last column is the constant.
std::vector<mpq_class> exact_probabilities(const Problem &problem, ExprId x) {
  const FlowGraph &graph = problem.graph;
  const std::size_t n = graph.num_blocks();
  const std::vector<bool> reached = reached_by_value(problem, x);
  std::vector<std::vector<mpq_class>> rows(n, std::vector<mpq_class>(n + 1));
  for (BlockId b = 0; b < n; ++b)
    rows[b][b] = reached[b] ? 0 : 1;
  for (EdgeId e = 0; e < graph.num_edges(); ++e) {
    const BlockId b = graph.to(e);
    if (!reached[b])
      continue;
    const mpz_class count = exact(problem.edge_count[e]);
    rows[b][b] += count;
    if (value_on(problem, x, e) == Carries::always)
      rows[b][n] += count;
    else if (value_on(problem, x, e) == Carries::as_source)
      rows[b][graph.from(e)] -= count;
  }

  for (std::size_t pivot = 0; pivot < n; ++pivot)
    for (std::size_t row = 0; row < n; ++row)
      if (row != pivot && rows[row][pivot] != 0) {
        const mpq_class factor = rows[row][pivot] / rows[pivot][pivot];
        for (std::size_t column = pivot; column <= n; ++column)
          rows[row][column] -= factor * rows[pivot][column];
      }
  std::vector<mpq_class> solution;
  for (BlockId b = 0; b < n; ++b)
    solution.emplace_back(rows[b][n] / rows[b][b]);
  return solution;
}

TEST(Frequency, BothSolversMatchTheExactRationalSolution) {
  int irreducible = 0;
  for_all_problems(300, large_shape, [&](const Problem &problem) {
    irreducible += irreducible_loop(problem.graph).empty() ? 0 : 1;
    const std::vector<mpq_class> expected = exact_probabilities(problem, 0);
    const std::vector<double> all = availability_of(problem, 0).exhaustive();
    FrequencyAnalysis cached = availability_of(problem, 0);
    for (BlockId b = 0; b < problem.graph.num_blocks(); ++b) {
      const Terms query = {{b, 1}};
      EXPECT_NEAR(all[b], expected[b].get_d(), rounding) << b;
      EXPECT_NEAR(cached.on_demand(query, 0), expected[b].get_d(), rounding) << b;
      EXPECT_NEAR(availability_of(problem, 0).on_demand(query, 0), expected[b].get_d(),
                  rounding);
    }
  });
  EXPECT_GT(irreducible, 100) << "the generated graphs are too easy";
}

TEST(Frequency, AnApproximationFallsShortByAtMostEpsilon) {
  int inexact = 0;
  for_all_problems(300, large_shape, [&](const Problem &problem) {
    const std::vector<mpq_class> expected = exact_probabilities(problem, 0);
    const double epsilon = below(60) / 100.0;
    Terms query;
    double weights = 0;
    double sum = 0;
    for (int i = 0; i < 4; ++i) {
      query.push_back({below(problem.graph.num_blocks()), 1.0 + below(9)});
      weights += query.back().weight;
      sum += query.back().weight * expected[query.back().block].get_d();
    }
    const double shortfall =
        sum - availability_of(problem, 0).on_demand(query, epsilon);
    EXPECT_GE(shortfall, -rounding);
    EXPECT_LE(shortfall, epsilon * weights + rounding);
    inexact += shortfall > rounding ? 1 : 0;
  });
  EXPECT_GT(inexact, 50) << "epsilon drops too little";
}

// Block 1 computes; one execution in 100 of block 4 comes by way of it and 2 and 3.
TEST(Frequency, DemandVisitsOnlyWhatContributesEnough) {
  const Problem problem = make_problem(
      {{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {0, 5, 99}, {5, 4, 99}, {4, 6, 100}},
      {{1, "c"}, {5, "c"}});
  const Terms query = {{4, 1}};
  FrequencyAnalysis precise = availability_of(problem, 0);
  EXPECT_NEAR(precise.on_demand(query, 0), 1, rounding);
  EXPECT_EQ(precise.visited(), 3U);
  FrequencyAnalysis rough = availability_of(problem, 0);
  EXPECT_NEAR(rough.on_demand(query, 0.02), 0.99, rounding);
  EXPECT_EQ(rough.visited(), 1U);
}

TEST(Frequency, HandlesLoopsNestedAHundredThousandDeep) {
  constexpr BlockId depth = 100'000;
  std::vector<CountedEdge> edges;
  for (BlockId b = 0; b < depth; ++b) {
    edges.push_back({b, b + 1, 5});
    if (b != 0)
      edges.push_back({b + 1, b, 4});
  }
  const Problem problem = make_problem(edges, {{0, "c"}});
  EXPECT_NEAR(availability_of(problem, 0).on_demand(Terms{{1, 1}}, 0), 1, rounding);
}

} // namespace
} // namespace preplus::test
