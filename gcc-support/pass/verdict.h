// The pass `trial'.  A trial ends here, and the compiler reports what the trials chose.

#ifndef PREPLUS_GCC_SUPPORT_PASS_VERDICT_H
#define PREPLUS_GCC_SUPPORT_PASS_VERDICT_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// It belongs after last_costly_pass.
std::unique_ptr<Pass> make_verdict_pass();

} // namespace preplus

#endif
