// Targets whose code spells out its cycles, in bundles and stop bits.  Itanium is the
// only one.

#ifndef PREPLUS_GCC_SUPPORT_TARGET_BUNDLES_H
#define PREPLUS_GCC_SUPPORT_TARGET_BUNDLES_H

#include "gcc-support/target/traits.h"

#include "core/base/basics.h"

namespace preplus {

// The current function's bundles, under its profile.
struct BundleCost {
  // The cycles in which something issues, and those in which all waits for an operand.
  Weight issue_cycles = 0;
  Weight stall_cycles = 0;
  // Executed, without nops.
  Weight instructions = 0;
  int bytes = 0;
};

// Requires has_bundles, and that the pass "mach" has made them.
BundleCost measure_bundles();

} // namespace preplus

#endif
