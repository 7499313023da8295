// Random graphs and problems, for use within a property.

#ifndef PREPLUS_TESTSUITE_CORE_SUPPORT_GENERATOR_H
#define PREPLUS_TESTSUITE_CORE_SUPPORT_GENERATOR_H

#include "core/motion/problem.h"
#include "testsuite/core/support/property.h"

namespace preplus::test {

struct Shape {
  std::uint32_t max_blocks;
  std::uint32_t max_edges;
  // Whether every block must lie on a path from block 0, which has no predecessor,
  // to the last block, which has no successor.  Otherwise it only may.
  bool well_formed = false;
  // Whether edges may be barred, and expressions guarded.
  bool obstacles = true;
  // Whether the counts must conserve flow.  It needs well_formed.
  bool balanced = false;
};

// Small enough for exhaustive search.
constexpr Shape small_shape = {7, 9};
constexpr Shape large_shape = {30, 50};

// Irreducible loops, parallel edges and self-loops all occur.
FlowGraph random_graph(const Shape &shape);

// The expressions that occur in a random problem.  They lie at the ends of
// different words; all other columns are empty.
const std::vector<ExprId> &generated_exprs();

// The counts may be zero, huge or unbalanced.  Unsafe edges are barred.
Problem random_problem(const Shape &shape);

// Every motion that has one insertion, deletion or save more or less than MOTION.
std::vector<Motion> mutants(const Problem &problem, const Motion &motion);

// Checks PROPERTY on CASES random problems, and describes one on which it fails.
void for_all_problems(int cases, const Shape &shape,
                      const std::function<void(const Problem &)> &property);

} // namespace preplus::test

#endif
