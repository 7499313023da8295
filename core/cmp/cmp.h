// Code motion around CMP regions, and speculation into them: Bodík, Gupta and Soffa,
// sections 2.1, 3.2 and 3.3.  Neither changes the flow graph.

#ifndef PREPLUS_CORE_CMP_CMP_H
#define PREPLUS_CORE_CMP_CMP_H

#include "core/cmp/cmp-regions.h"
#include "core/motion/cut-network.h"

namespace preplus {

// CM-PRE: hoists wherever no region is in the way.  Every path is left with as many
// evaluations as LCM leaves it.
Plan cm_pre(const Problem &problem, Span<ExprId> exprs);

// CMP-PRE, as in section 6.1 of Xue and Cai: CM-PRE, after inserting on all the NO
// entries of each region whose MUST exits run more often than they do.
Plan cmp_pre(const Problem &problem, Span<ExprId> exprs, NetworkLog &log);

// The same, but inserts on the most profitable subset of each region's entries.
Plan partial_cmp_pre(const Problem &problem, Span<ExprId> exprs, NetworkLog &log);

// The blocks of a region in which insertions on its entries make the value available,
// and the evaluations that this saves.  No blocks, unless it saves some.
struct Speculation {
  std::vector<BlockId> blocks;
  Weight gain = 0;
};

// NETWORK is working space.
Speculation partial_speculation(const Problem &problem, const CmpRegion &region,
                                CutNetwork &network, NetworkLog &log);

} // namespace preplus

#endif
