// Usage: SEED NODES DEGREE.  Routes goods through a generated transport network.
#include <lemon/dijkstra.h>
#include <lemon/network_simplex.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include "../common/driver.h"

using Graph = lemon::SmartDigraph;

// The one symbol that the headers need from LEMON's compiled library.
const lemon::Invalid lemon::INVALID = lemon::Invalid();

int main(int argc, char **argv) {
  require(argc == 4, "usage: SEED NODES DEGREE");
  seed_random(argv[1]);
  const int nodes = atoi(argv[2]), degree = atoi(argv[3]);
  Graph graph;
  for (int i = 0; i < nodes; i++)
    graph.addNode();
  // The first arc of each node is part of a ring, which makes every demand feasible.
  for (int i = 0; i < nodes; i++)
    for (int k = 0; k < degree; k++) {
      int step = k == 0 ? 1 : 1 + random_below(k % 2 ? 50 : nodes - 1);
      graph.addArc(graph.nodeFromId(i), graph.nodeFromId((i + step) % nodes));
    }
  Graph::ArcMap<int> capacity(graph), cost(graph);
  for (Graph::ArcIt arc(graph); arc != lemon::INVALID; ++arc) {
    bool ring = graph.id(arc) % degree == 0;
    capacity[arc] = ring ? 100 * nodes : 5 + random_below(100);
    cost[arc] = ring ? 2000 : 1 + random_below(1000);
  }
  Graph::NodeMap<int> supply(graph, 0);
  for (int order = 0; order < nodes / 4; order++) {
    int amount = 1 + random_below(200);
    supply[graph.nodeFromId(random_below(nodes))] += amount;
    supply[graph.nodeFromId(random_below(nodes))] -= amount;
  }

  lemon::NetworkSimplex<Graph> simplex(graph);
  simplex.upperMap(capacity).costMap(cost).supplyMap(supply);
  require(simplex.run() == simplex.OPTIMAL, "no optimum");
  for (Graph::ArcIt arc(graph); arc != lemon::INVALID; ++arc)
    mix(simplex.flow(arc));
  report("cost", simplex.totalCost<long long>());

  for (int query = 0; query < 8; query++) {
    int start = random_below(nodes);
    Graph::Node from = graph.nodeFromId(start),
                to = graph.nodeFromId((start + nodes / 2) % nodes);
    lemon::Dijkstra<Graph> paths(graph, cost);
    paths.run(from);
    report("distance", paths.dist(to));
    lemon::Preflow<Graph> flow(graph, cost, from, to);
    flow.runMinCut();
    report("cut", flow.flowValue());
  }
}
