// Damages the current function as a faulty pass might, to test the validator.

#ifndef PREPLUS_RTL_PASSES_VALIDATE_SABOTAGE_H
#define PREPLUS_RTL_PASSES_VALIDATE_SABOTAGE_H

#include "rtl-passes/validate/snapshot.h"

namespace preplus::validate {

// Does one damage, in a block that has changed since BEFORE if it can.  The RTL stays
// valid.  Returns the kind of damage, or null if none would fit.
const char *sabotage(const Snapshot &before, unsigned seed);

} // namespace preplus::validate

#endif
