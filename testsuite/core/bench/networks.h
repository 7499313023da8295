// The networks that the solver benchmark runs on.

#ifndef PREPLUS_TESTSUITE_CORE_BENCH_NETWORKS_H
#define PREPLUS_TESTSUITE_CORE_BENCH_NETWORKS_H

#include "core/graph/max-flow.h"

namespace preplus::bench {

// The source and the sink are MaxFlow's.
struct Network {
  std::size_t nodes = 0;
  std::vector<MaxFlow::Arc> arcs;
};

// Networks that are timed together.
struct Family {
  std::string name;
  std::vector<Network> networks;
  // Whether they come from real compiles.
  bool real;
};

// The networks that the plugin's `dot' argument drew in FOLDER.  Throws if there
// are none, or if a file is not such a drawing.
Family read_drawn_networks(const std::string &folder);

// What MC-PRE builds for several kinds of huge function; the same on every run.
std::vector<Family> generate_large_networks();

} // namespace preplus::bench

#endif
