// Copies basic blocks of the current function, which must be in cfglayout mode.

#ifndef PREPLUS_RTL_PASSES_PRE_BLOCK_COPIES_H
#define PREPLUS_RTL_PASSES_PRE_BLOCK_COPIES_H

#include "gcc-support/profile/function-graph.h"

#include "core/graph/duplication.h"

namespace preplus {

// Sizes are in instructions.
CopyRules copy_rules(const FunctionGraph &graph);

// Gives the function the flow graph of COPIES, with counts and loops to match.  COPIES
// must keep to copy_rules.  Invalidates every FunctionGraph, and liveness.
void copy_blocks(const Restructuring &copies);

} // namespace preplus

#endif
