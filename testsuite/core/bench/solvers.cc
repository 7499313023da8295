// The other solvers get every advantage: 64-bit capacities, arcs that are sorted
// already, and no search for an extreme cut.  Ours may turn a network round, so
// LEMON is also timed with that choice made for it, to show what it is worth.

#include "testsuite/core/bench/solvers.h"

#include <stdexcept>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/push_relabel_max_flow.hpp>
#include <lemon/preflow.h>
#include <lemon/static_graph.h>

namespace preplus::bench {

namespace {

Run prepare_max_flow(const Family &family) {
  return [&family, flow = MaxFlow()]() mutable {
    Weight total = 0;
    for (const Network &network : family.networks) {
      flow.reset();
      while (flow.num_nodes() < network.nodes)
        flow.add_node();
      for (const MaxFlow::Arc &arc : network.arcs)
        flow.add_arc(arc.from, arc.to, arc.capacity);
      total += flow.solve(MaxFlow::Cut::smallest_sink_side);
    }
    return total;
  };
}

// As in MaxFlow, the preflow starts at the terminal with less capacity.
Network oriented(Network network) {
  Weight supply = 0;
  Weight demand = 0;
  for (const MaxFlow::Arc &arc : network.arcs) {
    supply += arc.from == MaxFlow::source ? arc.capacity : 0;
    demand += arc.to == MaxFlow::sink ? arc.capacity : 0;
  }
  const auto mirror = [](NodeId n) {
    return n > MaxFlow::sink ? n : MaxFlow::source + MaxFlow::sink - n;
  };
  if (supply >= demand)
    for (MaxFlow::Arc &arc : network.arcs)
      arc = {arc.capacity, mirror(arc.to), mirror(arc.from)};
  return network;
}

struct NarrowNetwork {
  int nodes;
  std::vector<std::pair<int, int>> ends;
  std::vector<std::int64_t> capacities;
};

// In MC-PRE's networks the arcs into the sink are a finite cut, so any capacity
// above theirs is as good as infinite.
NarrowNetwork narrow(Network network, bool orient) {
  Weight unbounded = 1;
  for (const MaxFlow::Arc &arc : network.arcs)
    unbounded += arc.to == MaxFlow::sink ? arc.capacity : 0;
  if (orient)
    network = oriented(std::move(network));
  std::stable_sort(network.arcs.begin(), network.arcs.end(),
                   [](const auto &a, const auto &b) { return a.from < b.from; });

  NarrowNetwork result = {static_cast<int>(network.nodes), {}, {}};
  Weight supply = 0;
  for (const MaxFlow::Arc &arc : network.arcs) {
    const Weight capacity = std::min(arc.capacity, unbounded);
    result.ends.emplace_back(arc.from, arc.to);
    result.capacities.push_back(static_cast<std::int64_t>(capacity));
    supply += arc.from == MaxFlow::source ? capacity : 0;
  }
  if (std::max(supply, unbounded) > INT64_MAX)
    throw std::runtime_error("a network's counts are too large for the other solvers");
  return result;
}

template <std::int64_t solve(const NarrowNetwork &), bool orient = false>
Run prepare_other(const Family &family) {
  std::vector<NarrowNetwork> networks;
  networks.reserve(family.networks.size());
  for (const Network &network : family.networks)
    networks.push_back(narrow(network, orient));
  return [networks = std::move(networks)] {
    Weight total = 0;
    for (const NarrowNetwork &network : networks)
      total += solve(network);
    return total;
  };
}

// Runs only the first phase, as ours does.
std::int64_t solve_with_lemon(const NarrowNetwork &network) {
  using Graph = lemon::StaticDigraph;
  // Arcs keep their positions, so the capacities need not be copied.
  struct Capacities {
    using Key = Graph::Arc;
    using Value = std::int64_t;
    Value operator[](Key arc) const { return values[Graph::index(arc)]; }
    const Value *values;
  };
  Graph graph;
  graph.build(network.nodes, network.ends.begin(), network.ends.end());
  const Capacities capacities = {network.capacities.data()};
  lemon::Preflow<Graph, Capacities> preflow(
      graph, capacities, Graph::node(MaxFlow::source), Graph::node(MaxFlow::sink));
  preflow.runMinCut();
  return preflow.flowValue();
}

using BoostTraits =
    boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>;

struct BoostArc {
  std::int64_t capacity = 0;
  std::int64_t residual = 0;
  BoostTraits::edge_descriptor reverse;
};

// Boost's interface always runs both phases.
std::int64_t solve_with_boost(const NarrowNetwork &network) {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property,
                        BoostArc>
      graph(network.nodes);
  for (std::size_t a = 0; a < network.ends.size(); ++a) {
    const auto [from, to] = network.ends[a];
    const auto forward = add_edge(from, to, graph).first;
    const auto backward = add_edge(to, from, graph).first;
    graph[forward] = {network.capacities[a], 0, backward};
    graph[backward].reverse = forward;
  }
  return boost::push_relabel_max_flow(
      graph, MaxFlow::source, MaxFlow::sink, get(&BoostArc::capacity, graph),
      get(&BoostArc::residual, graph), get(&BoostArc::reverse, graph),
      get(boost::vertex_index, graph));
}

} // namespace

const std::vector<Solver> &solvers() {
  static const std::vector<Solver> all = {
      {"preplus", prepare_max_flow, false},
      {"lemon", prepare_other<solve_with_lemon>, true},
      {"boost", prepare_other<solve_with_boost>, true},
      {"oriented", prepare_other<solve_with_lemon, true>, false}};
  return all;
}

} // namespace preplus::bench
