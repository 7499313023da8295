// Extends an integer with zeros in place of its sign, where it is never negative.
//
// On most 64-bit machines, 32-bit arithmetic clears the upper half of its result, so
// that the extension then costs nothing.  Only GIMPLE knows the ranges of values.

#ifndef PREPLUS_GIMPLE_PASSES_SIGNS_GIMPLE_SIGNS_H
#define PREPLUS_GIMPLE_PASSES_SIGNS_GIMPLE_SIGNS_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// It belongs after the last pass that folds conversions, and before any that lets
// signed arithmetic overflow on a new path.
std::unique_ptr<Pass> make_signs_pass();

} // namespace preplus

#endif
