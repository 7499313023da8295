// Functions that depend on machine state which their code does not show.
//
// Our passes could keep clear of such state, but what they change also steers GCC's
// later passes, which do not know of it.  Only GCC's own code is sure to behave as
// GCC's own code does, so these functions get that.

#ifndef PREPLUS_GCC_SUPPORT_TARGET_HIDDEN_STATE_H
#define PREPLUS_GCC_SUPPORT_TARGET_HIDDEN_STATE_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Why the current function must be left to GCC, or null.
const char *hidden_state_hazard();

// Whether STMT may read something that GCC takes for a constant, and that differs from
// thread to thread.
bool may_identify_thread(gimple *stmt);

// Called just before expansion, since RTL no longer tells.
void remember_hidden_state_hazard();

} // namespace preplus

#endif
