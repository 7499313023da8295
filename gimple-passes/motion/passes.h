// The pass that moves values, loads and stores on GIMPLE, for `auto'.

#ifndef PREPLUS_GIMPLE_PASSES_MOTION_PASSES_H
#define PREPLUS_GIMPLE_PASSES_MOTION_PASSES_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// It belongs last on GIMPLE.  There the vectoriser, the sanitizers and the warnings
// have all seen the code, so speculation cannot mislead them.
opt_pass *make_gimple_motion_pass(gcc::context *context);

} // namespace preplus

#endif
