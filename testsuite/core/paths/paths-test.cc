// Path profiles: the estimate, Ball and Larus's numbers, and the file.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "core/paths/path-file.h"
#include "testsuite/core/support/generator.h"

namespace preplus::test {
namespace {

using Blocks = std::vector<BlockId>;
using testing::HasSubstr;

TEST(HotPaths, AddUpToCountsThatConserveFlow) {
  for_all_problems(200, {20, 32, true, false, true}, [](const Problem &problem) {
    std::vector<Count> counts(problem.graph.num_blocks(), 0);
    for (const Path &path : estimate_hot_paths(problem.graph, problem.edge_count))
      for (const BlockId b : path.blocks)
        counts[b] += path.count;
    EXPECT_EQ(counts, problem.block_count);
  });
}

TEST(HotPaths, FollowEdgesThatWereSplit) {
  // 0-1 and the back edge 1-1 have gained blocks 3 and 4.
  const FlowGraph graph(5, {{0, 3}, {3, 1}, {1, 2}, {1, 4}, {4, 1}});
  const PathProfile paths =
      follow_hot_paths(graph, 3, {{{0, 1}, 1, 2}, {{1, 2}, no_id, 7}});
  ASSERT_EQ(paths.size(), 2U);
  EXPECT_EQ(paths[0].blocks, (Blocks{1, 2}));
  EXPECT_EQ(paths[1].blocks, (Blocks{0, 3, 1, 4}));
}

// DIAMONDS in a row, each a pair of parallel edges.
FlowGraph ladder(BlockId diamonds) {
  std::vector<Edge> edges;
  for (BlockId b = 0; b < diamonds; ++b)
    edges.insert(edges.end(), 2, {b, b + 1});
  return {diamonds + 1, edges};
}

TEST(PathNumbering, CutsPathsShorterToStayWithinItsBound) {
  const auto size = [](BlockId diamonds, PathId bound) {
    return PathNumbering(ladder(diamonds), std::vector<bool>(2 * diamonds), bound)
        .size();
  };
  EXPECT_EQ(size(10, 1024), 1024U);
  EXPECT_THAT(size(200, 1024), testing::AllOf(testing::Ge(400U), testing::Le(1024U)));
  EXPECT_EQ(size(600, 1024), 0U);
}

// This does what the instrumentation does, on a random walk.
TEST(PathNumbering, GivesEachPathOfARunANumberThatDecodesToIt) {
  check_property(500, [] {
    const FlowGraph graph = random_graph({20, 32, true});
    std::vector<bool> fixed(graph.num_edges());
    std::generate(fixed.begin(), fixed.end(), [] { return one_in(12); });
    const PathNumbering numbering(graph, fixed, one_in(2) ? 60 : 10000);
    ASSERT_NE(numbering.size(), 0U);

    Blocks blocks = {0};
    PathId id = numbering.first_number(0);
    const auto expect_path = [&](BlockId next) {
      ASSERT_LT(id, numbering.size());
      EXPECT_EQ(numbering.path(id, 1).blocks, blocks);
      EXPECT_EQ(numbering.path(id, 1).next, next);
    };
    for (int step = 0; step < 60; ++step) {
      const Span<EdgeId> succs = graph.succs(blocks.back());
      if (numbering.is_final(blocks.back()))
        expect_path(no_id);
      if (succs.empty())
        break;
      const EdgeId e = succs[below(succs.size())];
      id += numbering.increment(e);
      ASSERT_TRUE(numbering.is_cut(e) || !numbering.restarts(graph.to(e)));
      if (numbering.is_cut(e)) {
        if (!fixed[e])
          expect_path(graph.to(e));
        blocks.clear();
        id = numbering.first_number(graph.to(e));
      }
      blocks.push_back(graph.to(e));
    }
  });
}

constexpr std::string_view sample =
    "preplus-paths 1\n7 0 5 f\n7 3 18446744073709551615 f\n9 0 0 a.c:g\nend 3\n";

TEST(PathFile, HoldsCountsByFunctionAndChecksum) {
  const PathFile file = parse_path_file(sample);
  EXPECT_EQ(file.failure, "");
  EXPECT_EQ(file.functions.at("f").at(7), (PathFile::Counts{{0, 5}, {3, UINT64_MAX}}));
  EXPECT_EQ(file.functions.at("a.c:g").count(9), 1U);
}

TEST(PathFile, IsRefusedIfCutOffAnywhere) {
  for (std::size_t size = 0; size + 1 < sample.size(); ++size) {
    const PathFile file = parse_path_file(sample.substr(0, size));
    EXPECT_NE(file.failure, "") << size;
    EXPECT_TRUE(file.functions.empty());
  }
}

TEST(PathFile, NamesTheLineWithABadNumber) {
  for (const std::string count : {"-1", "1.5", "18446744073709551616", ""})
    EXPECT_THAT(
        parse_path_file("preplus-paths 1\n7 0 " + count + " f\nend 1\n").failure,
        HasSubstr("line 2 is damaged"));
}

} // namespace
} // namespace preplus::test
