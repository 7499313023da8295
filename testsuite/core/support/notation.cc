#include "testsuite/core/support/notation.h"

#include <stdexcept>

namespace preplus::test {

namespace {

// As the program runs.
std::string edge_name(const Problem &problem, EdgeId e) {
  const std::string from = std::to_string(problem.graph.from(e));
  const std::string to = std::to_string(problem.graph.to(e));
  return problem.sinking ? to + "-" + from : from + "-" + to;
}

// " NAME(x y)", for those of EXPRS that are set in ROW.
std::string members(const char *name, const BitMatrix &matrix, std::size_t row,
                    Span<ExprId> exprs) {
  std::string list;
  for (const ExprId x : exprs)
    if (matrix.test(row, x))
      list += (list.empty() ? "" : " ") + std::to_string(x);
  return list.empty() ? "" : std::string(" ") + name + "(" + list + ")";
}

} // namespace

void scan_event(BlockScan &scan, char event, ExprId expr) {
  if (event == 'c')
    scan.compute(expr);
  else if (event == 'k')
    scan.kill(expr);
  else if (event == 'd')
    scan.define(expr);
  else if (event == 'i')
    scan.interrupt(expr);
  else
    throw std::invalid_argument(std::string("no such event: ") + event);
}

Problem make_problem(const std::vector<CountedEdge> &edges,
                     const std::map<BlockId, std::string> &bodies) {
  std::vector<Edge> plain;
  BlockId last = 0;
  for (const CountedEdge &edge : edges) {
    plain.push_back({edge.from, edge.to});
    last = std::max({last, edge.from, edge.to});
  }
  Problem problem(FlowGraph(last + 1, std::move(plain)), 1);

  std::vector<Count> outflow(last + 1, 0);
  for (EdgeId e = 0; e < edges.size(); ++e) {
    problem.edge_count[e] = edges[e].count;
    problem.block_count[edges[e].to] += edges[e].count;
    outflow[edges[e].from] += edges[e].count;
  }
  for (BlockId b = 0; b <= last; ++b)
    problem.block_count[b] = std::max(problem.block_count[b], outflow[b]);

  for (const auto &[block, events] : bodies) {
    BlockScan scan(problem, block);
    for (const char event : events)
      scan_event(scan, event, 0);
  }
  return problem;
}

Motion motion_of(const Plan &plan, ExprId expr) {
  for (const Motion &motion : plan)
    if (motion.expr == expr)
      return motion;
  return {expr, {}, {}, {}};
}

std::string describe(const Problem &problem, const Motion &motion) {
  std::string text;
  const auto append = [&](const char *verb, std::vector<std::uint32_t> ids,
                          bool are_edges) {
    if (ids.empty())
      return;
    std::sort(ids.begin(), ids.end());
    text += (text.empty() ? "" : "; ") + std::string(verb);
    for (const std::uint32_t id : ids)
      text += " " + (are_edges ? edge_name(problem, id) : std::to_string(id));
  };
  append("insert", motion.inserts, true);
  append("delete", motion.deletes, false);
  append("save", motion.saves, false);
  for (const auto &[insert, guard] : motion.predicates)
    text += "; " + edge_name(problem, insert) + " if " + edge_name(problem, guard);
  return text;
}

std::string describe(const Problem &problem, Span<ExprId> exprs) {
  const Hazards &hazards = problem.hazards;
  std::string text = "guarded:";
  for (const ExprId x : exprs)
    if (hazards.guarded.test(x))
      text += " " + std::to_string(x);
  for (BlockId b = 0; b < problem.graph.num_blocks(); ++b)
    text += "\nblock " + std::to_string(b) + ": " +
            std::to_string(problem.block_count[b]) +
            members("antloc", problem.antloc, b, exprs) +
            members("kill", problem.kill, b, exprs) +
            members("avloc", problem.avloc, b, exprs) +
            members("witness_first", hazards.witness_first, b, exprs) +
            members("interrupts", hazards.interrupts, b, exprs) +
            members("witness_last", hazards.witness_last, b, exprs);
  for (EdgeId e = 0; e < problem.graph.num_edges(); ++e)
    text += "\nedge " + edge_name(problem, e) + ": " +
            std::to_string(problem.edge_count[e]) +
            members("barred", problem.barred, e, exprs);
  return text;
}

} // namespace preplus::test
