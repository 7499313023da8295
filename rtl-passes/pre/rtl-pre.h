// The pass that runs in place of GCC's "rtl pre".

#ifndef PREPLUS_RTL_PASSES_PRE_RTL_PRE_H
#define PREPLUS_RTL_PASSES_PRE_RTL_PRE_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// The pass belongs just before "rtl pre".  It requires and keeps cfglayout mode, and
// leaves copies for GCC's later passes to propagate and delete.
opt_pass *make_pre_pass(gcc::context *context);

// Whether the pass has just dealt with the current function, so that GCC's must not.
bool pre_pass_replaced_stock();

} // namespace preplus

#endif
