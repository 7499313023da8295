#include "core/placement/lcm.h"

#include <utility>

#include "core/graph/dataflow.h"
#include "core/motion/live-range.h"

namespace preplus {

namespace {

// The edges where the value is first certain to be needed.
BitMatrix earliest(const Problem &problem, const BitMatrix &avout,
                   const BitMatrix &antin) {
  const FlowGraph &graph = problem.graph;
  BitMatrix result(graph.num_edges(), problem.num_exprs());
  for (EdgeId e = 0; e < graph.num_edges(); ++e) {
    const BlockId from = graph.from(e);
    for (std::size_t w = 0; w < problem.words(); ++w)
      result[e][w] = antin[graph.to(e)][w] & ~avout[from][w] &
                     (problem.kill[from][w] | ~antin[from][w]);
  }
  return result;
}

// LATER: the edges to which an insertion can be put off from its earliest place.
//
// It is not put off past a block where the value is available.  The usual equation
// tests ANTLOC instead.  That is the same in reachable code, but lets an unreachable
// loop postpone an insertion that was never made.
class Postponement {
public:
  Postponement(const Problem &problem, const BitMatrix &avout, BitMatrix earliest_edges)
      : problem_(problem), avout_(avout), earliest_(std::move(earliest_edges)),
        laterin_(problem.graph.num_blocks(), problem.num_exprs(), true) {
    iterate_to_fixpoint(problem.graph, Direction::forward,
                        [this](BlockId b) { return update(b); });
  }

  Word laterin(BlockId b, std::size_t w) const { return laterin_[b][w]; }
  Word later(EdgeId e, std::size_t w) const {
    const BlockId from = problem_.graph.from(e);
    return earliest_[e][w] | (laterin_[from][w] & ~avout_[from][w]);
  }

private:
  bool update(BlockId b) {
    const Span<EdgeId> preds = problem_.graph.preds(b);
    Word changed = 0;
    for (std::size_t w = 0; w < problem_.words(); ++w) {
      Word all = preds.empty() ? 0 : all_ones;
      for (const EdgeId e : preds)
        all &= later(e, w);
      changed |= all ^ laterin_[b][w];
      laterin_[b][w] = all;
    }
    return changed != 0;
  }

  const Problem &problem_;
  const BitMatrix &avout_;
  BitMatrix earliest_;
  BitMatrix laterin_;
};

} // namespace

Plan lazy_code_motion(const Problem &problem, Span<ExprId> exprs) {
  const FlowGraph &graph = problem.graph;
  const BitMatrix avout = availability(problem);
  const BitMatrix antin = anticipability(problem, avout);
  const Postponement postponed(problem, avout, earliest(problem, avout, antin));

  BitVector wanted(problem.num_exprs());
  for (const ExprId x : exprs)
    wanted.set(x);
  Plan all(problem.num_exprs());
  for (BlockId b = 0; b < graph.num_blocks(); ++b)
    for (std::size_t w = 0; w < problem.words(); ++w) {
      const Word needed = wanted[w] & antin[b][w] & ~postponed.laterin(b, w);
      for_each_bit(needed & problem.antloc[b][w], w,
                   [&](ExprId x) { all[x].deletes.push_back(b); });
      for (const EdgeId e : graph.preds(b))
        for_each_bit(needed & postponed.later(e, w), w,
                     [&](ExprId x) { all[x].inserts.push_back(e); });
    }

  return plan_with_saves(problem, exprs, std::move(all));
}

} // namespace preplus
