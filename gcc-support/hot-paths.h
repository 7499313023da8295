// The hot acyclic paths of the current function.

#ifndef PREPLUS_GCC_SUPPORT_HOT_PATHS_H
#define PREPLUS_GCC_SUPPORT_HOT_PATHS_H

#include "gcc-support/function-graph.h"

#include "core/path-sets.h"

namespace preplus {

class HotPaths {
public:
  // Nothing, if the function has no measured profile.
  std::optional<PathSets> through(const FunctionGraph &graph) const;
};

} // namespace preplus

#endif
