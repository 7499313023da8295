// Speculative PRE of values and loads, by a minimum cut.

#ifndef PREPLUS_GIMPLE_PASSES_MOTION_GIMPLE_PRE_H
#define PREPLUS_GIMPLE_PASSES_MOTION_GIMPLE_PRE_H

#include "gimple-passes/motion/region.h"

namespace preplus {

// Requires dominators and up-to-date virtual operands, and keeps both.
void hoist_values(Sweep &sweep);

} // namespace preplus

#endif
