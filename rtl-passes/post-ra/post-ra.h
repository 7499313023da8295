// Code motion after register allocation, where costs are known and nothing can spill.

#ifndef PREPLUS_RTL_PASSES_POST_RA_POST_RA_H
#define PREPLUS_RTL_PASSES_POST_RA_POST_RA_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// The pass runs twice.  As `early-post-ra' it comes just before the prologue is placed:
// whatever it takes off the hot path may let shrink-wrapping take the prologue off it
// too.  As `post-ra' it comes before block reordering.  There it leaves the prologue
// and the epilogue alone and moves nothing across them, so unwind information stays
// right.
std::unique_ptr<Pass> make_post_ra_pass();

} // namespace preplus

#endif
