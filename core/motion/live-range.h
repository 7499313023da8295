// The live range of a motion's temporary: step 6 of MC-PRE.
//
// Live ranges are short next to the function, so each is searched on its own.

#ifndef PREPLUS_CORE_MOTION_LIVE_RANGE_H
#define PREPLUS_CORE_MOTION_LIVE_RANGE_H

#include "core/motion/problem.h"

namespace preplus {

class LiveRange {
public:
  explicit LiveRange(const Problem &problem);

  // Finds where the temporary is live, from MOTION's insertions and deletions.
  void analyse(const Motion &motion);

  // N-LIVE: the blocks that the temporary is live into.
  const std::vector<BlockId> &blocks() const { return live_in_.members(); }
  // The blocks that must save their value: those that still have one of their own
  // and are not isolated.
  const std::vector<BlockId> &saves() const { return saves_.members(); }

private:
  const Problem &problem_;
  IdSet inserts_;
  IdSet live_in_;
  IdSet saves_;
};

// ALL has the insertions and deletions of each expression, by number.  Returns the
// motions of those EXPRS that lose a computation, with their saves.
Plan plan_with_saves(const Problem &problem, Span<ExprId> exprs, Plan all);

} // namespace preplus

#endif
