#include "rtl-passes/common/sinking-problem.h"

#include "rtl-passes/common/computations.h"
#include "rtl-passes/common/interference.h"

namespace preplus {

namespace {

class Collector {
public:
  Collector(const FunctionGraph &graph, const AssignmentSet &assignments)
      : graph_(graph), assignments_(assignments),
        interference_(graph, assignments, Direction::forward),
        result_{graph.make_reversed_problem(assignments.size()), {}},
        writes_(result_.problem) {}

  AssignmentProblem collect() && {
    Problem &problem = result_.problem;
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      scan(bb);
    // A dead destination ends a pending assignment.
    const BitMatrix live = interference_.live_destinations();
    FOR_ALL_BB_FN (bb, cfun)
      for (std::size_t w = 0; w < problem.words(); ++w) {
        const int b = bb->index;
        problem.avloc[b][w] = interference_.everything()[w] & ~live[b][w];
        problem.kill[b][w] |= b < NUM_FIXED_BLOCKS
                                  ? interference_.everything()[w]
                                  : writes_.kill[b][w] | problem.avloc[b][w];
      }
    problem.sinking = {std::move(writes_.antloc), std::move(writes_.kill),
                       interference_.updates()};
    bar_unfit_edges(graph_, problem,
                    [&](ExprId expr) { return assignments_[expr].model; });
    return std::move(result_);
  }

private:
  // An assignment holds at the end of BB if no write follows it, and can leave BB if no
  // read does either.
  void scan(basic_block bb) {
    const BlockId b = bb->index;
    Problem &problem = result_.problem;
    BlockScan writes(writes_, b);
    rtx_insn *insn;
    FOR_BB_INSNS_REVERSE (bb, insn) {
      if (!NONDEBUG_INSN_P(insn))
        continue;
      if (const ExprId expr = assignments_.made_by(insn);
          expr != no_id && writes.compute(expr) && !problem.kill.test(b, expr)) {
        problem.antloc.set(b, expr);
        result_.exposed[{expr, b}] = insn;
      }
      interference_.scan_writes(insn, writes);
      // A trap must not fall behind an effect, nor a load behind a call of free.
      if (is_barrier(insn))
        writes.kill(interference_.risky());
      interference_.visit_reads(insn, AddToRow{problem.kill, b});
    }
    interference_.scan_entry(bb, writes);
    // An update must run just once, so it sinks past no join.
    if (!single_pred_p(bb))
      writes.kill(interference_.updates());
  }

  const FunctionGraph &graph_;
  const AssignmentSet &assignments_;
  Interference interference_;
  AssignmentProblem result_;
  // The same, as if nothing read the destinations.
  Problem writes_;
};

} // namespace

AssignmentProblem sinking_problem(const FunctionGraph &graph,
                                  const AssignmentSet &assignments) {
  return Collector(graph, assignments).collect();
}

} // namespace preplus
