#include "core/graph/max-flow.h"

#include <gtest/gtest.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include "testsuite/core/support/allocation-count.h"
#include "testsuite/core/support/oracle.h"
#include "testsuite/core/support/property.h"

// Lets LEMON work in exact integers of any size.
template <> class lemon::Tolerance<mpz_class> {
public:
  using Value = mpz_class;
  static bool less(const Value &a, const Value &b) { return a < b; }
  static bool positive(const Value &a) { return a > 0; }
};

namespace preplus::test {
namespace {

using Cut = MaxFlow::Cut;

// The value of a maximum flow, and which nodes are on the sink side of a cut.
using Answer = std::pair<mpz_class, std::vector<bool>>;

Answer solve(MaxFlow &flow, Cut cut) {
  Answer answer = {exact(flow.solve(cut)), {}};
  for (NodeId n = 0; n < flow.num_nodes(); ++n)
    answer.second.push_back(flow.on_sink_side(n));
  return answer;
}

// Reads the cut off the residual network of a complete flow.
Answer solve_with_lemon(const MaxFlow &flow, Cut cut) {
  using Graph = lemon::SmartDigraph;
  using Capacities = Graph::ArcMap<mpz_class>;
  const auto node = [](NodeId n) { return Graph::nodeFromId(static_cast<int>(n)); };
  Graph graph;
  Capacities capacity(graph);
  for (NodeId n = 0; n < flow.num_nodes(); ++n)
    graph.addNode();
  for (const MaxFlow::Arc &arc : flow.arcs())
    capacity.set(graph.addArc(node(arc.from), node(arc.to)), exact(arc.capacity));
  lemon::Preflow<Graph, Capacities> preflow(graph, capacity, node(MaxFlow::source),
                                            node(MaxFlow::sink));
  preflow.run();

  // Grow the small side along residual arcs, until none leaves the source side.
  const bool grow_sink_side = cut == Cut::smallest_sink_side;
  std::vector<bool> sink_side(flow.num_nodes(), !grow_sink_side);
  sink_side[MaxFlow::source] = false;
  sink_side[MaxFlow::sink] = true;
  for (bool grew = true; grew;) {
    grew = false;
    for (Graph::ArcIt a(graph); a != lemon::INVALID; ++a) {
      const MaxFlow::Arc &arc = flow.arcs()[Graph::id(a)];
      const mpz_class limit = sink_side[arc.to] ? capacity[a] : 0;
      if (sink_side[arc.from] != sink_side[arc.to] && preflow.flow(a) != limit) {
        sink_side[arc.from] = sink_side[arc.to] = grow_sink_side;
        grew = true;
      }
    }
  }
  return {preflow.flowValue(), sink_side};
}

// Each network has its own scale, so that sums fall on both sides of every word size.
Weight random_capacity(Weight scale) {
  if (one_in(12))
    return MaxFlow::infinite;
  return std::min(below(4) * scale + below(3), MaxFlow::max_finite);
}

// Arcs into the source, out of the sink, parallel and from a node to itself all
// occur.  Most are short, as in a flow graph, so that labels grow large.
void build_random_network(MaxFlow &flow, std::uint32_t max_nodes) {
  flow.reset();
  const std::uint32_t nodes = 2 + below(max_nodes - 1);
  while (flow.num_nodes() < nodes)
    flow.add_node();
  const Weight scale = Weight{1} << (one_in(2) ? below(90) : 0);
  for (std::uint32_t arcs = below(std::size_t{4} * nodes); arcs != 0; --arcs) {
    const NodeId from = below(nodes);
    const NodeId to = one_in(8) ? below(nodes) : (from + nodes + below(8) - 2) % nodes;
    flow.add_arc(one_in(10) ? MaxFlow::source : from, one_in(12) ? MaxFlow::sink : to,
                 random_capacity(scale));
  }
}

std::string describe(const MaxFlow &flow) {
  std::string text = std::to_string(flow.num_nodes()) + " nodes";
  for (const MaxFlow::Arc &arc : flow.arcs())
    text += ", " + std::to_string(arc.from) + "-" + std::to_string(arc.to) + ": " +
            to_string(arc.capacity);
  return text;
}

// One solver serves all cases, so that what it keeps between networks is tested too.
void compare_with_lemon(int cases, std::uint32_t max_nodes) {
  MaxFlow flow;
  check_property(cases, [&] {
    build_random_network(flow, max_nodes);
    for (const Cut cut : {Cut::smallest_sink_side, Cut::smallest_source_side})
      ASSERT_EQ(solve(flow, cut), solve_with_lemon(flow, cut)) << describe(flow);
  });
}

TEST(MaxFlow, FlowAndExtremeCutsAgreeWithLemonOnSmallNetworks) {
  compare_with_lemon(1000, 9);
}

TEST(MaxFlow, FlowAndExtremeCutsAgreeWithLemonOnLargeNetworks) {
  compare_with_lemon(100, 120);
}

TEST(MaxFlow, CutArcsAddUpToTheFlow) {
  check_property(200, [] {
    MaxFlow flow;
    build_random_network(flow, 20);
    Weight rest =
        flow.solve(one_in(2) ? Cut::smallest_sink_side : Cut::smallest_source_side);
    for (const MaxFlow::Arc &arc : flow.arcs())
      rest -= flow.is_cut(arc) ? arc.capacity : 0;
    EXPECT_EQ(exact(rest), 0) << describe(flow);
  });
}

TEST(MaxFlow, AllocatesNothingOnceItHasSeenALargerNetwork) {
  const auto solve_again = [](MaxFlow &flow, const MaxFlow &network) {
    const std::size_t before = allocation_count();
    flow.reset();
    while (flow.num_nodes() < network.num_nodes())
      flow.add_node();
    for (const MaxFlow::Arc &arc : network.arcs())
      flow.add_arc(arc.from, arc.to, arc.capacity);
    flow.solve(Cut::smallest_sink_side);
    flow.solve(Cut::smallest_source_side);
    return allocation_count() - before;
  };
  // It is larger than any below, but trivial: solving it touches little.
  MaxFlow network;
  while (network.num_nodes() < 30)
    network.add_node();
  while (network.arcs().size() < 120)
    network.add_arc(MaxFlow::source, MaxFlow::sink, 1);
  MaxFlow flow;
  ASSERT_GT(solve_again(flow, network), 0U);

  check_property(100, [&] {
    build_random_network(network, 30);
    EXPECT_EQ(solve_again(flow, network), 0U);
  });
}

TEST(MaxFlow, LargestNetworkDoesNotOverflow) {
  // From either end, half of the arcs pour into a node with one finite way on.
  MaxFlow flow;
  const NodeId upper = flow.add_node();
  const NodeId lower = flow.add_node();
  flow.add_arc(upper, lower, MaxFlow::max_finite);
  while (flow.arcs().size() < MaxFlow::max_arcs) {
    flow.add_arc(MaxFlow::source, upper, MaxFlow::infinite);
    flow.add_arc(lower, MaxFlow::sink, MaxFlow::infinite);
  }
  EXPECT_EQ(solve(flow, Cut::smallest_source_side),
            Answer(exact(MaxFlow::max_finite), {false, true, false, true}));

  const mpz_class arcs = MaxFlow::max_arcs;
  EXPECT_LT(arcs * exact(MaxFlow::max_finite), exact(MaxFlow::infinite));
  EXPECT_LT(arcs * exact(MaxFlow::infinite), mpz_class(1) << 127);
}

} // namespace
} // namespace preplus::test
