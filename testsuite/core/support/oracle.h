// Slow, plain definitions of what core computes.  They use none of its analyses.

#ifndef PREPLUS_TESTSUITE_CORE_SUPPORT_ORACLE_H
#define PREPLUS_TESTSUITE_CORE_SUPPORT_ORACLE_H

#include <functional>
#include <set>
#include <utility>

#include <gmpxx.h>

#include "core/graph/dataflow.h"
#include "core/motion/problem.h"

namespace preplus::test {

mpz_class exact(Weight value);

// What solve_dataflow should give for one block and column, by following paths.
bool holds_on_paths(const FlowGraph &graph, Direction direction, Paths paths,
                    const BitMatrix &gen, const BitMatrix &kill, BlockId block,
                    ExprId expr);

// Whether the hazards allow EXPR to be evaluated on EDGE.
bool is_safe(const Problem &problem, EdgeId edge, ExprId expr);

// Whether MOTION, whose indices are in range and distinct, may be applied.
bool is_correct(const Problem &problem, const Motion &motion);

// The evaluations of the expression after MOTION; then the number of computations
// in code whose count is zero.  Less is better, in that order.
using Cost = std::pair<mpz_class, std::size_t>;
Cost cost_after(const Problem &problem, const Motion &motion);

// The blocks into which MOTION's temporary is live.
std::set<BlockId> live_blocks(const Problem &problem, const Motion &motion);

// Whether some path from the first block to the last evaluates the expression more
// often after MOTION than after RIVAL.  Every block must lie on such a path.
bool slower_on_some_path(const Problem &problem, const Motion &motion,
                         const Motion &rival);

// Exhaustive search: visits every correct choice of insertions and deletions for
// EXPR.  Each saves wherever it can, which costs no evaluation and lengthens no
// lifetime.  The time is exponential in the number of edges that are not barred.
void for_each_placement(const Problem &problem, ExprId expr,
                        const std::function<void(const Motion &)> &visit);

// Those placements whose cost is least.
std::vector<Motion> cheapest_placements(const Problem &problem, ExprId expr);

} // namespace preplus::test

#endif
