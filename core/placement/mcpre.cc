// The paper ties each U-block to the sink with an infinite arc.  Here that arc costs
// the block's count, and cutting it leaves the computation where it is:
//
//     kill      available                 source
//       |  e1  /                             | count(e1)
//       m ----'            becomes           m
//       | e2                                 | count(e2)
//     a + b   (block n)                      n --- count(n) ---> sink
//
// Where flow is conserved, that equals cutting all edges into the block, which is
// the case that step 8 and equation 26 turn back into a computation in place.  Where
// it is not, or where those edges are barred, doing nothing is still a finite cut,
// so the result is never worse than that.

#include "core/placement/mcpre.h"

#include <utility>

#include "core/motion/live-range.h"

namespace preplus {

namespace {

using Role = CutNetwork::Role;

// Assumption 3.1: no frequency is zero.  Yet all the arcs of a network that never
// ran weigh less, together, than one that ran once.
Weight frequency(Count count) {
  constexpr Count once = MaxFlow::max_arcs + 1;
  static_assert(Weight{UINT64_MAX} * once <= MaxFlow::max_finite);
  return count == 0 ? 1 : Weight{count} * once;
}

class MinCutPlacer {
public:
  // Step 3.1(a).
  MinCutPlacer(const Problem &problem, NetworkLog &log)
      : problem_(problem), log_(log), x_aval_(availability(problem)),
        u_blocks_(problem), network_(problem.graph.num_blocks()) {}

  // Steps 3.2 to 3.5.
  Motion minimum_cut(ExprId expr, MaxFlow::Cut which) {
    const Span<BlockId> u_blocks = u_blocks_.of(expr);
    if (reduced_graph_is_empty(expr)) {
      ++log_.sizes.empty;
      return {expr, {}, {u_blocks.begin(), u_blocks.end()}, {}};
    }
    if (log_.exhausted())
      return {expr, {}, {}, {}};
    build_essential_flow_graph(expr);
    if (network_.flow().arcs().size() > MaxFlow::max_arcs)
      return {expr, {}, {}, {}};
    Motion motion = network_.cut(which);
    log_.record(network_);
    return motion;
  }

private:
  bool insertion_redundant(EdgeId e, ExprId expr) const {
    return x_aval_.test(problem_.graph.from(e), expr);
  }

  // Theorem 4.3.
  bool reduced_graph_is_empty(ExprId expr) const {
    for (const BlockId b : u_blocks_.of(expr))
      for (const EdgeId e : problem_.graph.preds(b))
        if (!insertion_redundant(e, expr))
          return false;
    return true;
  }

  // Step 3.3(a).  The bottom of a block that kills is a source, whatever its top is,
  // and step 3.4 makes all sources one.
  NodeId bottom_part(BlockId b, ExprId expr) {
    const bool is_source =
        problem_.kill.test(b, expr) || problem_.graph.preds(b).empty();
    return is_source ? MaxFlow::source : network_.entry_of(b);
  }

  // Searching back from the U-blocks as far as the kills visits exactly the blocks
  // where N-PANT holds, which is step 3.1(b).  So an edge met on the way is essential
  // unless it is insertion-redundant.
  void build_essential_flow_graph(ExprId expr) {
    const FlowGraph &graph = problem_.graph;
    network_.reset(expr);
    for (const BlockId b : u_blocks_.of(expr))
      network_.add_arc(network_.entry_of(b), MaxFlow::sink,
                       frequency(problem_.block_count[b]), {Role::keep, b});

    for (NodeId top = CutNetwork::first_point; top < network_.flow().num_nodes(); ++top)
      for (const EdgeId e : graph.preds(network_.point(top).block)) {
        if (insertion_redundant(e, expr))
          continue;
        const Weight capacity = problem_.barred.test(e, expr)
                                    ? MaxFlow::infinite
                                    : frequency(problem_.edge_count[e]);
        network_.add_arc(bottom_part(graph.from(e), expr), top, capacity,
                         {Role::insert, e});
      }
  }

  const Problem &problem_;
  NetworkLog &log_;
  BitMatrix x_aval_;
  UpwardExposed u_blocks_;
  CutNetwork network_;
};

// Step 1 of MC-PRE-comp: every computation that stays writes the temporary.
void save_every_value(const Problem &problem, Motion &motion, IdSet &deleted) {
  deleted.assign(motion.deletes);
  for (BlockId b = 0; b < problem.graph.num_blocks(); ++b)
    if (problem.avloc.test(b, motion.expr) &&
        (problem.kill.test(b, motion.expr) || !deleted.contains(b)))
      motion.saves.push_back(b);
}

} // namespace

Plan mc_pre_comp(const Problem &problem, Span<ExprId> exprs, NetworkLog &log) {
  MinCutPlacer placer(problem, log);
  IdSet deleted(problem.graph.num_blocks());
  Plan plan;
  for (const ExprId expr : exprs) {
    Motion motion = placer.minimum_cut(expr, MaxFlow::Cut::smallest_source_side);
    if (motion.deletes.empty())
      continue;
    save_every_value(problem, motion, deleted);
    plan.push_back(std::move(motion));
  }
  return plan;
}

Plan mc_pre(const Problem &problem, Span<ExprId> exprs, NetworkLog &log) {
  MinCutPlacer placer(problem, log);
  LiveRange range(problem);
  Plan plan;
  for (const ExprId expr : exprs) {
    // Steps 1 to 5, and 8: an isolated U-block is on the source side of this cut.
    Motion motion = placer.minimum_cut(expr, MaxFlow::Cut::smallest_sink_side);
    if (motion.deletes.empty())
      continue;
    // Steps 6 and 7.
    range.analyse(motion);
    motion.saves = range.saves();
    plan.push_back(std::move(motion));
  }
  return plan;
}

} // namespace preplus
