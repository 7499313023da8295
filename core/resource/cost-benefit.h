// Gupta, Berson and Fang's cost-benefit analysis over path sets (section 3), in the
// terms of hoisting.  On the reversed graph a branch is a join, and speculation is
// predication.

#ifndef PREPLUS_CORE_RESOURCE_COST_BENEFIT_H
#define PREPLUS_CORE_RESOURCE_COST_BENEFIT_H

#include <functional>

#include "core/motion/cut-network.h"
#include "core/graph/dataflow.h"
#include "core/paths/path-sets.h"

namespace preplus {

// What a block does to a fact about the paths that run through it.
enum class Effect { grants, denies, passes };
using Effects = std::function<Effect(BlockId)>;

// Returns those branches in REGION at which speculation has more benefit than cost.
//
// OPTIMIZABLE tells whether a path brings the value out of a block, and ANTICIPATED
// whether a path into a block needs it.  The blocks that pass either are in REGION. The
// benefit is the count of the paths that are both, and so lose a computation.  The cost
// is that of the paths that are neither, and so gain one.
std::vector<BlockId> profitable_branches(const FlowGraph &graph, const PathSets &paths,
                                         const IdSet &region,
                                         const Effects &optimizable,
                                         const Effects &anticipated, NetworkLog &log);

} // namespace preplus

#endif
