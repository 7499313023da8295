// The pass that runs the specifications of `gospel='.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_GOSPEL_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_GOSPEL_H

#include "gcc-support/pass/pass.h"

namespace preplus::gospel {

// Called once, as the plugin loads.
void start(const char *plugin);

// It belongs both at the start of GCC's early optimisations and after inlining, and
// runs in the one place that `stage' selects.
std::unique_ptr<Pass> make_pass();

} // namespace preplus::gospel

#endif
