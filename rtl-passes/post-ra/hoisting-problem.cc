#include "rtl-passes/post-ra/hoisting-problem.h"

#include "rtl-passes/common/computations.h"
#include "rtl-passes/common/interference.h"
#include "rtl-passes/post-ra/assignment-table.h"

namespace preplus {

namespace {

void scan_block(basic_block bb, const AssignmentSet &assignments,
                Interference &interference, AssignmentProblem &result) {
  BlockScan scan(result.problem, bb->index);
  interference.scan_entry(bb, scan);
  rtx_insn *insn;
  FOR_BB_INSNS (bb, insn) {
    if (!NONDEBUG_INSN_P(insn))
      continue;
    const ExprId expr = assignments.made_by(insn);
    const bool counts = expr != no_id && !assignments[expr].is_update;
    if (counts && (scan.compute(expr) || !assignments.has_destinations()))
      result.exposed[{expr, bb->index}] = insn;
    interference.scan_writes(insn, scan);
    if (counts && !reg_overlap_mentioned_p(SET_DEST(movable_set(insn)),
                                           assignments[expr].source()))
      scan.define(expr);
    if (const ExprId converse = converse_of(insn, assignments); converse != no_id)
      scan.define(converse);
  }
}

} // namespace

AssignmentProblem hoisting_problem(const FunctionGraph &graph,
                                   const AssignmentSet &assignments) {
  Interference interference(graph, assignments, Direction::backward);
  AssignmentProblem result{graph.make_problem(assignments.size()), {}};
  Problem &problem = result.problem;
  problem.hazards.guarded = interference.risky();
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun)
    scan_block(bb, assignments, interference, result);
  const BitMatrix live = interference.live_destinations();
  for (EdgeId e = 0; e < graph.flow().num_edges(); ++e)
    std::copy_n(live[graph.flow().to(e)], problem.words(), problem.barred[e]);
  bar_unfit_edges(graph, problem, [&](ExprId expr) { return assignments[expr].model; });
  bar_unsafe_edges(problem);
  return result;
}

} // namespace preplus
