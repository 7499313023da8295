// Partial dead code elimination, on a problem of sinking.  Nothing here needs a
// predicate.  One round moves the last link of a chain.

#ifndef PREPLUS_CORE_PLACEMENT_PDE_H
#define PREPLUS_CORE_PLACEMENT_PDE_H

#include "core/motion/cut-network.h"

namespace preplus {

// For each block, the assignments that hold at its end on every path.
BitMatrix holding(const Problem &problem);

// Bars each assignment from the edges where it would need a predicate.
void bar_unless_holding(Problem &problem);

// After Knoop, Rüthing and Steffen: an assignment passes a join only if every path
// brings it there.  It ignores the profile, and lengthens no path.
Plan partial_dead_code_elimination(const Problem &problem, Span<ExprId> exprs);

// Also passes the joins where other paths have made the assignment already, and can
// make it again.  It leaves the fewest executions.
//
//     x = a * b
//     if (rare) use x             if (rare) x = a * b, use x
//     if (seldom) use x           if (seldom) x = a * b, use x
Plan profile_guided_pde(const Problem &problem, Span<ExprId> exprs, NetworkLog &log);

} // namespace preplus

#endif
