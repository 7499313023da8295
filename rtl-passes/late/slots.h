// Shortens hot blocks on a machine that issues in order, by moving their first cycle
// into slots that the unit table shows to be free in their predecessors.
//
//     P:  ...                       P:  ...
//         if (c) goto B                 a = p + 8        (in a free slot)
//                            =>         if (c) goto B
//     B:  a = p + 8
//         x = [a]                   B:  x = [a]
//
// GCC's last scheduler moves nothing up past a label, or past a branch that is often
// taken.

#ifndef PREPLUS_RTL_PASSES_LATE_SLOTS_H
#define PREPLUS_RTL_PASSES_LATE_SLOTS_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// The pass belongs after block reordering, which decides where the labels are, and
// before the last scheduler.
std::unique_ptr<Pass> make_slots_pass();

} // namespace preplus

#endif
