#include "core/motion/live-range.h"

#include <utility>

namespace preplus {

LiveRange::LiveRange(const Problem &problem)
    : problem_(problem), inserts_(problem.graph.num_edges()),
      live_in_(problem.graph.num_blocks()), saves_(problem.graph.num_blocks()) {}

void LiveRange::analyse(const Motion &motion) {
  const FlowGraph &graph = problem_.graph;
  inserts_.assign(motion.inserts);
  live_in_.assign(motion.deletes);
  saves_.clear();
  for (std::size_t i = 0; i < live_in_.size(); ++i)
    for (const EdgeId e : graph.preds(live_in_[i])) {
      if (inserts_.contains(e))
        continue;
      const BlockId pred = graph.from(e);
      const bool killed = problem_.kill.test(pred, motion.expr);
      // A block that has the value and is live-in has had its computation deleted.
      if (problem_.avloc.test(pred, motion.expr) &&
          (killed || !live_in_.contains(pred)))
        saves_.insert(pred);
      else if (!killed)
        live_in_.insert(pred);
    }
}

Plan plan_with_saves(const Problem &problem, Span<ExprId> exprs, Plan all) {
  Plan plan;
  LiveRange range(problem);
  for (const ExprId x : exprs) {
    Motion &motion = all[x];
    if (motion.deletes.empty())
      continue;
    motion.expr = x;
    range.analyse(motion);
    motion.saves = range.saves();
    plan.push_back(std::move(motion));
  }
  return plan;
}

} // namespace preplus
