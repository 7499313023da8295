#include "core/measures.h"

namespace preplus {

Weight evaluations_deleted(const Problem &problem, const Motion &motion) {
  Weight sum = 0;
  for (const BlockId b : motion.deletes)
    sum += problem.block_count[b];
  return sum;
}

Weight evaluations_inserted(const Problem &problem, const Motion &motion) {
  Weight sum = 0;
  for (const EdgeId e : motion.inserts)
    sum += problem.edge_count[e];
  return sum;
}

void Meter::add(const Motion &motion, Measures &totals) {
  const FlowGraph &graph = problem_.graph;
  ++totals.motions;
  totals.insertions += motion.inserts.size();
  totals.deletions += motion.deletes.size();
  totals.saves += motion.saves.size();

  for (const BlockId b : motion.deletes) {
    const Span<EdgeId> preds = graph.preds(b);
    const bool full = std::all_of(preds.begin(), preds.end(), [&](EdgeId e) {
      return available_.test(graph.from(e), motion.expr);
    });
    (full ? totals.full_removed : totals.nonfull_removed) += problem_.block_count[b];
  }
  totals.nonfull_removed -= evaluations_inserted(problem_, motion);

  range_.analyse(motion);
  totals.lifetime_blocks += range_.blocks().size();
}

} // namespace preplus
