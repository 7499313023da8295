// Speculative PRE by minimum cut: Xue and Cai, "A lifetime optimal algorithm for
// speculative PRE", TACO 2006, Figures 3 and 5.
//
// Both algorithms leave the fewest evaluations that any correct motion can, under
// any counts.  A count of zero means "least frequent" (Assumption 3.1): among
// motions that tie, they take one with the fewest computations in such code.

#ifndef PREPLUS_CORE_PLACEMENT_MCPRE_H
#define PREPLUS_CORE_PLACEMENT_MCPRE_H

#include "core/motion/cut-network.h"

namespace preplus {

// MC-PRE-comp: the earliest optimal cut, with every computation tied to the
// temporary, isolated or not.
Plan mc_pre_comp(const Problem &problem, Span<ExprId> exprs, NetworkLog &log);

// MC-PRE: the optimal motion whose temporary has the shortest lifetime.
Plan mc_pre(const Problem &problem, Span<ExprId> exprs, NetworkLog &log);

} // namespace preplus

#endif
