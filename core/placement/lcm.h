// Lazy code motion (Knoop, Rüthing and Steffen), in the form that inserts on edges.
//
// It ignores the profile, and lengthens no path.

#ifndef PREPLUS_CORE_PLACEMENT_LCM_H
#define PREPLUS_CORE_PLACEMENT_LCM_H

#include "core/motion/problem.h"

namespace preplus {

// Returns a motion for each of EXPRS that loses a computation.
Plan lazy_code_motion(const Problem &problem, Span<ExprId> exprs);

} // namespace preplus

#endif
