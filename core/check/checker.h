// Proves a motion, or the copying of blocks, correct, or says why it is not.
//
// The checker trusts the problem's local properties and nothing else.  It searches
// paths itself, and shares no analysis with the algorithms, so that one mistake
// cannot both make a wrong plan and pass it.

#ifndef PREPLUS_CORE_CHECK_CHECKER_H
#define PREPLUS_CORE_CHECK_CHECKER_H

#include <optional>

#include "core/graph/duplication.h"
#include "core/motion/problem.h"

namespace preplus {

// A description of what is wrong, or nothing.
using Fault = std::optional<std::string>;

// Accepts COPIES if every path of the new graph runs the same original blocks as the
// path of GRAPH that takes the same branches, and RULES allow the changes.  Motions are
// then checked against the restructured problem.
Fault check_copies(const FlowGraph &graph, const CopyRules &rules,
                   const Restructuring &copies);

// For the text of a fault: WHAT, and then the place.
std::string at_block(const char *what, BlockId b);
std::string on_edge(const char *what, const FlowGraph &graph, EdgeId e);

class Checker {
public:
  explicit Checker(const Problem &problem);

  // Accepts MOTION if on every path each deleted computation finds its value in the
  // temporary, and no insertion is barred or unsafe.  A sunk assignment must also run
  // on every path that owes it, and elsewhere only where that changes nothing.
  Fault check(const Motion &motion);
  // The same for each motion; also, no expression may move twice.
  Fault check(const Plan &plan);

private:
  Fault check_form(const Motion &motion);
  Fault check_values(const Motion &motion);
  bool witnessed_before(EdgeId edge, ExprId expr);
  bool witnessed_after(EdgeId edge, ExprId expr);

  // In sinking-checker.cc.
  Fault check_sunk(const Motion &motion);
  Fault check_predicate(const Predicate &predicate, ExprId expr, bool owed_at_branch);
  bool holds_after(BlockId block, ExprId expr);

  const Problem &problem_;
  IdSet inserts_;
  IdSet deletes_;
  IdSet saves_;
  IdSet visited_;
};

} // namespace preplus

#endif
