// Keeps a narrow integer extended to a whole register, if that costs less where it is
// set than extending it where it is read.
//
// A load extends for nothing, as does most 32-bit arithmetic on a 64-bit machine. GCC's
// own `ree' comes after allocation, and gives up if any one definition cannot.

#ifndef PREPLUS_RTL_PASSES_FOLDING_WIDENING_H
#define PREPLUS_RTL_PASSES_FOLDING_WIDENING_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// It turns extensions into copies, and so belongs just before folding.
std::unique_ptr<Pass> make_widening_pass();

} // namespace preplus

#endif
