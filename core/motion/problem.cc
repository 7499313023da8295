#include "core/motion/problem.h"

#include <utility>

#include "core/graph/dataflow.h"

namespace preplus {

Problem::Problem(FlowGraph flow_graph, std::size_t exprs)
    : graph(std::move(flow_graph)), block_count(graph.num_blocks()),
      edge_count(graph.num_edges()), antloc(graph.num_blocks(), exprs), avloc(antloc),
      kill(antloc), barred(graph.num_edges(), exprs), hazards{BitVector(exprs), antloc,
                                                              antloc, antloc} {}

UpwardExposed::UpwardExposed(const Problem &problem) : blocks_(problem.num_exprs()) {
  for (BlockId b = 0; b < problem.graph.num_blocks(); ++b) {
    if (problem.graph.preds(b).empty())
      continue;
    for (std::size_t w = 0; w < problem.words(); ++w)
      for_each_bit(problem.antloc[b][w], w, [&](ExprId x) { blocks_[x].push_back(b); });
  }
}

BitMatrix availability(const Problem &problem) {
  return solve_dataflow(problem.graph, Direction::forward, Paths::all_finite,
                        problem.avloc, problem.kill);
}

BitMatrix anticipability(const Problem &problem, const BitMatrix &avout) {
  const FlowGraph &graph = problem.graph;
  BitMatrix gen = problem.antloc;
  BitMatrix kill = problem.kill;
  for (BlockId b = 0; b < graph.num_blocks(); ++b)
    for (std::size_t w = 0; w < problem.words(); ++w) {
      Word blocked = graph.preds(b).empty() ? all_ones : 0;
      for (const EdgeId e : graph.preds(b))
        blocked |= problem.barred[e][w] & ~avout[graph.from(e)][w];
      gen[b][w] &= ~blocked;
      kill[b][w] |= blocked;
    }
  return solve_dataflow(graph, Direction::backward, Paths::all_finite, gen, kill);
}

std::vector<ExprId> partially_redundant(const Problem &problem) {
  const FlowGraph &graph = problem.graph;
  const BitMatrix somewhere = solve_dataflow(graph, Direction::forward, Paths::some,
                                             problem.avloc, problem.kill);
  BitVector redundant(problem.num_exprs());
  for (EdgeId e = 0; e < graph.num_edges(); ++e)
    for (std::size_t w = 0; w < problem.words(); ++w)
      redundant[w] |= somewhere[graph.from(e)][w] & problem.antloc[graph.to(e)][w];

  std::vector<ExprId> exprs;
  for (std::size_t w = 0; w < problem.words(); ++w)
    for_each_bit(redundant[w], w, [&](ExprId x) { exprs.push_back(x); });
  return exprs;
}

void bar_unsafe_edges(Problem &problem) {
  const FlowGraph &graph = problem.graph;
  const Hazards &hazards = problem.hazards;
  if (!hazards.guarded.any())
    return;
  // The future may hold an endless loop; the past cannot.
  const BitMatrix ahead = solve_dataflow(graph, Direction::backward, Paths::all,
                                         hazards.witness_first, hazards.interrupts);
  const BitMatrix behind = solve_dataflow(graph, Direction::forward, Paths::all_finite,
                                          hazards.witness_last, hazards.interrupts);
  for (EdgeId e = 0; e < graph.num_edges(); ++e)
    for (std::size_t w = 0; w < problem.words(); ++w)
      problem.barred[e][w] |=
          hazards.guarded[w] & ~ahead[graph.to(e)][w] & ~behind[graph.from(e)][w];
}

} // namespace preplus
