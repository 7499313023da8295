#include "gcc-support/hot-paths.h"

namespace preplus {

std::optional<PathSets> HotPaths::through(const FunctionGraph &graph) const {
  if (!has_measured_profile(cfun))
    return std::nullopt;
  return PathSets(graph.flow(), estimate_hot_paths(graph.flow(), graph.edge_counts()));
}

} // namespace preplus
