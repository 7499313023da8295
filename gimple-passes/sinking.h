// Moves a computation or a load to colder edges on the way to its readers.

#ifndef PREPLUS_GIMPLE_PASSES_SINKING_H
#define PREPLUS_GIMPLE_PASSES_SINKING_H

#include "gimple-passes/region.h"

namespace preplus {

// Leaves the virtual operands to be renamed.
void sink_values(Sweep &sweep);

} // namespace preplus

#endif
