// Speculative PRE of values and loads, by a minimum cut.

#ifndef PREPLUS_GIMPLE_PASSES_VALUES_H
#define PREPLUS_GIMPLE_PASSES_VALUES_H

#include "gimple-passes/region.h"

namespace preplus {

// Requires dominators and up-to-date virtual operands, and keeps both.
void hoist_values(Sweep &sweep);

} // namespace preplus

#endif
