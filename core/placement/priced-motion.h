// Speculative PRE that minimises the price of the code, not its evaluations.
//
// MC-PRE counts computations alone.  Here the copy that saves a value, and every
// block that the temporary is live into, have a price too.  Expressions compete: the
// most profitable is placed first, and may raise the prices for the rest.

#ifndef PREPLUS_CORE_PLACEMENT_PRICED_MOTION_H
#define PREPLUS_CORE_PLACEMENT_PRICED_MOTION_H

#include "core/motion/cut-network.h"

namespace preplus {

// Each price is a total over the profile, and at most MaxFlow::max_finite.
class Prices {
public:
  virtual ~Prices() = default;

  // Of leaving BLOCK's upward exposed computations, over reading the temporary.  If
  // this is negative, they stay.
  virtual Weight keep(ExprId expr, BlockId block) const = 0;
  // Of computing the expression on EDGE.
  virtual Weight insert(ExprId expr, EdgeId edge) const = 0;
  // Of storing BLOCK's value in the temporary.
  virtual Weight save(ExprId expr, BlockId block) const = 0;
  // Of the temporary being live into BLOCK.  This one may be MaxFlow::infinite.
  virtual Weight hold(ExprId expr, BlockId block) const = 0;

  // MOTION has joined the plan, with its temporary live into the blocks LIVE.
  virtual void commit(const Motion &motion, Span<BlockId> live) = 0;
};

// Each motion is the cheapest for its expression at the prices then in force, and is
// strictly cheaper than none.  They come in the order in which they were committed.
Plan priced_motion(const Problem &problem, Span<ExprId> exprs, Prices &prices,
                   NetworkLog &log);

} // namespace preplus

#endif
