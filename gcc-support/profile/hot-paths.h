// The hot acyclic paths of the current function: measured, or else estimated.

#ifndef PREPLUS_GCC_SUPPORT_PROFILE_HOT_PATHS_H
#define PREPLUS_GCC_SUPPORT_PROFILE_HOT_PATHS_H

#include "gcc-support/profile/function-graph.h"

#include "core/paths/path-numbering.h"

namespace preplus {

// What the instrumented compile and the optimising one must agree on: the numbers of
// the paths, and the function's name in the file.  GRAPH must outlive the numbering.
PathNumbering number_paths(const FunctionGraph &graph);
std::string path_file_key();

class HotPaths {
public:
  // Looks the function up in the file that `paths-use' names, and warns if that fails.
  // Its graph must be as it was when instrumented.
  HotPaths();

  // Nothing, if the function has no measured profile.  Since construction, the graph
  // may have had edges split.
  std::optional<PathSets> through(const FunctionGraph &graph) const;

  // For the statistics.
  const char *origin() const;

private:
  PathProfile measured_;
  std::size_t blocks_;
};

} // namespace preplus

#endif
