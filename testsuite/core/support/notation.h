// Problems and motions as short text, to write examples and to report failures.

#ifndef PREPLUS_TESTSUITE_CORE_SUPPORT_NOTATION_H
#define PREPLUS_TESTSUITE_CORE_SUPPORT_NOTATION_H

#include <map>

#include "core/motion/block-scan.h"

namespace preplus::test {

struct CountedEdge {
  BlockId from;
  BlockId to;
  Count count;
};

// EVENT is the initial of a member of BlockScan: compute, kill, define or interrupt.
void scan_event(BlockScan &scan, char event, ExprId expr);

// A problem with one expression, number 0.  BODIES gives the events of each block
// that has any.  A block's count is the larger of its inflow and its outflow.
Problem make_problem(const std::vector<CountedEdge> &edges,
                     const std::map<BlockId, std::string> &bodies);

// The motion of EXPR in PLAN, or one that does nothing.
Motion motion_of(const Plan &plan, ExprId expr);

// For example, "insert 5-7; delete 10 11; save 6".  Each part is sorted, and is
// left out if empty.
std::string describe(const Problem &problem, const Motion &motion);

// A line for each block and edge.
std::string describe(const Problem &problem, Span<ExprId> exprs);

} // namespace preplus::test

#endif
