// What is true of one target alone.

#ifndef PREPLUS_GCC_SUPPORT_TARGET_TRAITS_H
#define PREPLUS_GCC_SUPPORT_TARGET_TRAITS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Whether computing in MODE, or using hard register REG, does nothing that the RTL does
// not show.  Only the kinds of register that are known to be so count.
bool is_plain_mode(machine_mode mode);
bool is_plain_register(const_rtx reg);

// Whether hard register REGNO is reserved for the thread pointer.
bool is_thread_register(unsigned regno);

// Whether STMT may need, or release, registers that are laid over another unit's, as
// MMX's are over the x87's.
bool may_use_overlaid_registers(gimple *stmt);

} // namespace preplus

#endif
