// Finds the branch whose condition can serve as the predicate of a sunk assignment.
//
//           branch
//    guard /      \              The paths through `guard' all bring the assignment to
//     x = a * b    |             the join, and the others owe nothing.  So below the
//          \      /              join, it runs if the branch took `guard'.
//            join

#ifndef PREPLUS_CORE_RESOURCE_GUARDS_H
#define PREPLUS_CORE_RESOURCE_GUARDS_H

#include "core/motion/cut-network.h"
#include "core/motion/live-range.h"

namespace preplus {

class GuardFinder {
public:
  // PROBLEM is one of sinking, and HOLDS is its holding().
  GuardFinder(const Problem &problem, const BitMatrix &holds);

  // The guard for INSERT, which is an insertion of MOTION; or no_id.
  EdgeId find(const Motion &motion, EdgeId insert, NetworkLog &log);

private:
  bool find_blocks_between(BlockId branch, BlockId last);
  void find_side(EdgeId way, IdSet &side) const;
  bool separates(ExprId expr, EdgeId guard, const IdSet &guarded, const IdSet &other);

  const Problem &problem_;
  const BitMatrix &holds_;
  // The graph as the program runs.
  FlowGraph flow_;
  std::vector<std::uint32_t> rank_;
  LiveRange range_;
  IdSet inserts_;
  // The blocks that may end with the assignment overdue.
  IdSet owing_;
  // Those that may run between the branch and the insertion; and after each of its
  // edges.
  IdSet between_;
  IdSet first_side_;
  IdSet second_side_;
};

} // namespace preplus

#endif
