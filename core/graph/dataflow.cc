#include "core/graph/dataflow.h"

namespace preplus {

void meet(const FlowGraph &graph, Direction direction, Paths paths,
          const BitMatrix &after, BlockId block, Word *facts) {
  const bool forward = direction == Direction::forward;
  const Span<EdgeId> upstream = forward ? graph.preds(block) : graph.succs(block);
  const std::size_t words = after.words();
  std::fill_n(facts, words, paths == Paths::some || upstream.empty() ? 0 : all_ones);
  for (const EdgeId e : upstream) {
    const Word *neighbour = after[forward ? graph.from(e) : graph.to(e)];
    if (paths == Paths::some)
      for (std::size_t w = 0; w < words; ++w)
        facts[w] |= neighbour[w];
    else
      for (std::size_t w = 0; w < words; ++w)
        facts[w] &= neighbour[w];
  }
}

BitMatrix solve_dataflow(const FlowGraph &graph, Direction direction, Paths paths,
                         const BitMatrix &gen, const BitMatrix &kill) {
  // The optimistic start gives the greatest fixpoint, the other the least.
  BitMatrix after(graph.num_blocks(), gen.columns(), paths == Paths::all_finite);
  std::vector<Word> before(gen.words());
  iterate_to_fixpoint(graph, direction, [&](BlockId b) {
    meet(graph, direction, paths, after, b, before.data());
    Word changed = 0;
    for (std::size_t w = 0; w < before.size(); ++w) {
      const Word facts = gen[b][w] | (before[w] & ~kill[b][w]);
      changed |= facts ^ after[b][w];
      after[b][w] = facts;
    }
    return changed != 0;
  });
  return after;
}

} // namespace preplus
