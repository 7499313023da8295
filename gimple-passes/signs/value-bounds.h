// Bounds on integers, derived from the statements alone.
//
// GCC's stored ranges prove nothing at the end of GIMPLE.  Identical code folding keeps
// one function's ranges for two, and a range that __builtin_unreachable gave a name on
// one path stays when the name is reused on another.

#ifndef PREPLUS_GIMPLE_PASSES_SIGNS_VALUE_BOUNDS_H
#define PREPLUS_GIMPLE_PASSES_SIGNS_VALUE_BOUNDS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Whether the integer NAME is at least zero whenever BB reads it.  The proof follows
// definitions, and the branches that lead to BB.  It takes signed arithmetic not to
// overflow where the language says so.  Requires dominators.
bool is_never_negative(tree name, basic_block bb);

} // namespace preplus

#endif
