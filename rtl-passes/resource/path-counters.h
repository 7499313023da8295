// Ball and Larus's instrumentation, for `paths-generate'.
//
// It works on the very graph that `resource' will see, and so belongs in a compile that
// already has the edge profile.  A register points at the counter of the path so far.

#ifndef PREPLUS_RTL_PASSES_RESOURCE_PATH_COUNTERS_H
#define PREPLUS_RTL_PASSES_RESOURCE_PATH_COUNTERS_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// It belongs just before the passes that take the place of "rtl pre".
std::unique_ptr<Pass> make_path_counters_pass();

} // namespace preplus

#endif
