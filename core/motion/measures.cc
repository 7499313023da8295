#include "core/motion/measures.h"

namespace preplus {

namespace {

bool available_on_entry(const Problem &problem, const BitMatrix &avout, BlockId b,
                        ExprId expr) {
  const Span<EdgeId> preds = problem.graph.preds(b);
  return !preds.empty() && std::all_of(preds.begin(), preds.end(), [&](EdgeId e) {
    return avout.test(problem.graph.from(e), expr);
  });
}

} // namespace

Weight fully_redundant(const Problem &problem) {
  const BitMatrix avout = availability(problem);
  Weight sum = 0;
  for (BlockId b = 0; b < problem.graph.num_blocks(); ++b)
    for (std::size_t w = 0; w < problem.words(); ++w)
      for_each_bit(problem.antloc[b][w], w, [&](ExprId x) {
        sum += available_on_entry(problem, avout, b, x) ? problem.block_count[b] : 0;
      });
  return sum;
}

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
  ++totals.motions;
  totals.insertions += motion.inserts.size();
  totals.deletions += motion.deletes.size();
  totals.saves += motion.saves.size();
  totals.predicated += motion.predicates.size();

  for (const BlockId b : motion.deletes) {
    const bool full = available_on_entry(problem_, available_, b, motion.expr);
    (full ? totals.full_removed : totals.nonfull_removed) += problem_.block_count[b];
  }
  totals.nonfull_removed -= evaluations_inserted(problem_, motion);

  range_.analyse(motion);
  totals.lifetime_blocks += range_.blocks().size();
}

} // namespace preplus
