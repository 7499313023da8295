// Partial dead code elimination on pseudo registers, in rounds.

#ifndef PREPLUS_RTL_PASSES_RESOURCE_RTL_SINK_H
#define PREPLUS_RTL_PASSES_RESOURCE_RTL_SINK_H

#include "gcc-support/profile/hot-paths.h"
#include "gcc-support/base/settings.h"

namespace preplus {

// ALGORITHM is `pde' or `resource'.  Returns whether anything changed.
bool sink_pseudo_assignments(Algorithm algorithm, const HotPaths &hot_paths);

} // namespace preplus

#endif
