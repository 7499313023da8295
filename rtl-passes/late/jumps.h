// Tail duplication: removes hot unconditional jumps, by copying the code that they lead
// to.
//
//     A:  ...                    A:  ...
//         jump B                     x
//                      =>            if (!c) goto F
//     B:  x                          jump T            (rarely reached)
//         if (c) goto T
//     F:  ...

#ifndef PREPLUS_RTL_PASSES_LATE_JUMPS_H
#define PREPLUS_RTL_PASSES_LATE_JUMPS_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// The pass belongs just after block reordering, which decides what jumps there are.
// It keeps the order of blocks, and no path gains an instruction or a taken branch
// that the profile does not pay for.
std::unique_ptr<Pass> make_jumps_pass();

} // namespace preplus

#endif
