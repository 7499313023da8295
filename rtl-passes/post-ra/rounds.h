// One round of hoisting or sinking after register allocation.

#ifndef PREPLUS_RTL_PASSES_POST_RA_ROUNDS_H
#define PREPLUS_RTL_PASSES_POST_RA_ROUNDS_H

#include "gcc-support/pass/motion-driver.h"

namespace preplus {

// All return whether anything moved.  They require up-to-date liveness and notes,
// may split edges, and keep debug binds true.
bool hoist_assignments(MotionDriver &driver);
bool sink_assignments(MotionDriver &driver);

// Hoists a value whose own register is busy into one that is free.  This leaves
// copies, for propagation and sinking to remove.
bool hoist_into_free_registers(MotionDriver &driver);

} // namespace preplus

#endif
