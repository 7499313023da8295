// When a call must stay a call.

#ifndef PREPLUS_GIMPLE_PASSES_INLINING_OBSTACLES_H
#define PREPLUS_GIMPLE_PASSES_INLINING_OBSTACLES_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Why inlining CALL could change what the program does, or null.  GCC must have refused
// CALL for its size, which it does only once it has found the callee inlinable.
const char *inlining_obstacle(cgraph_edge *call);

} // namespace preplus

#endif
