// Global copy propagation.  It leaves the copies themselves in place.

#ifndef PREPLUS_RTL_PASSES_COMMON_COPY_PROPAGATION_H
#define PREPLUS_RTL_PASSES_COMMON_COPY_PROPAGATION_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Makes the uses of the pseudo registers that COPIES set read the sources, and adds
// the sources that gained a use to GAINED_USERS.
void propagate_copies(const std::vector<rtx_insn *> &copies, bitmap gained_users);

// The same for the hot copies between hard registers, so that they become dead on the
// hot paths.  Each counts as a transformation of PASS.  Returns how many there were.
std::size_t propagate_hard_copies(const char *pass);

} // namespace preplus

#endif
