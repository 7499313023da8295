// Partial dead code elimination on pseudo registers, in rounds.

#ifndef PREPLUS_RTL_PASSES_RESOURCE_RTL_SINK_H
#define PREPLUS_RTL_PASSES_RESOURCE_RTL_SINK_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// For `pde' and `resource'.  It belongs after hoisting, and before GCC's "rtl pre",
// whose place it takes.
std::unique_ptr<Pass> make_rtl_sink_pass();

} // namespace preplus

#endif
