// The passes that move values, loads and stores on GIMPLE, for `auto'.

#ifndef PREPLUS_GIMPLE_PASSES_MOTION_PASSES_H
#define PREPLUS_GIMPLE_PASSES_MOTION_PASSES_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// They belong last on GIMPLE.  There the vectoriser, the sanitizers and the warnings
// have all seen the code, so speculation cannot mislead them.
std::unique_ptr<Pass> make_gimple_pre_pass();
// A store can sink only once the loads of its location are gone.
std::unique_ptr<Pass> make_gimple_stores_pass();
std::unique_ptr<Pass> make_gimple_sink_pass();

} // namespace preplus

#endif
