// Keeps a location in a register through a hot region, and writes it back on the way
// out.

#ifndef PREPLUS_GIMPLE_PASSES_MOTION_GIMPLE_STORES_H
#define PREPLUS_GIMPLE_PASSES_MOTION_GIMPLE_STORES_H

#include "gimple-passes/motion/region.h"

namespace preplus {

// Leaves the virtual operands to be renamed.
void sink_stores(Sweep &sweep);

// Whether LOAD's block writes the location back, by a store that might sink once the
// load is gone.
bool starts_promotable_update(Sweep &sweep, gimple *load);

} // namespace preplus

#endif
