#include "core/placement/pde.h"

#include "core/graph/dataflow.h"
#include "core/placement/lcm.h"
#include "core/placement/mcpre.h"

namespace preplus {

namespace {

Problem without_predication(Problem problem) {
  bar_unless_holding(problem);
  return problem;
}

} // namespace

BitMatrix holding(const Problem &problem) {
  return solve_dataflow(problem.graph, Direction::backward, Paths::all_finite,
                        problem.sinking->makes, problem.sinking->undoes);
}

void bar_unless_holding(Problem &problem) {
  const BitMatrix holds = holding(problem);
  for (EdgeId e = 0; e < problem.graph.num_edges(); ++e)
    for (std::size_t w = 0; w < problem.words(); ++w)
      problem.barred[e][w] |= ~holds[problem.graph.to(e)][w];
}

// Delayability is anticipability on the reversed graph.  Being lazy there, this sinks
// no further than it must to leave the dead paths.
Plan partial_dead_code_elimination(const Problem &problem, Span<ExprId> exprs) {
  return lazy_code_motion(without_predication(problem), exprs);
}

Plan profile_guided_pde(const Problem &problem, Span<ExprId> exprs, NetworkLog &log) {
  return mc_pre(without_predication(problem), exprs, log);
}

} // namespace preplus
