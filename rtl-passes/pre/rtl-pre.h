// The pass that runs in place of GCC's "rtl pre".

#ifndef PREPLUS_RTL_PASSES_PRE_RTL_PRE_H
#define PREPLUS_RTL_PASSES_PRE_RTL_PRE_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// The pass belongs just before "rtl pre".  It requires and keeps cfglayout mode, and
// leaves copies for GCC's later passes to propagate and delete.
std::unique_ptr<Pass> make_rtl_pre_pass();

} // namespace preplus

#endif
