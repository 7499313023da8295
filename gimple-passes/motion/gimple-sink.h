// Moves a computation or a load to colder edges on the way to its uses.

#ifndef PREPLUS_GIMPLE_PASSES_MOTION_GIMPLE_SINK_H
#define PREPLUS_GIMPLE_PASSES_MOTION_GIMPLE_SINK_H

#include "gimple-passes/motion/region.h"

namespace preplus {

// Leaves the virtual operands to be renamed.
void sink_values(Sweep &sweep);

} // namespace preplus

#endif
