// Code motion after register allocation, where costs are known and nothing can spill.

#ifndef PREPLUS_RTL_PASSES_POST_RA_POST_RA_H
#define PREPLUS_RTL_PASSES_POST_RA_POST_RA_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// The pass belongs before block reordering.  It leaves the prologue and the epilogue
// alone and moves nothing across them, so unwind information stays right.
opt_pass *make_post_ra_pass(gcc::context *context);

// The same, for just before the prologue is placed.  Whatever it takes off the hot
// path may let shrink-wrapping take the prologue off it too.
opt_pass *make_early_post_ra_pass(gcc::context *context);

} // namespace preplus

#endif
