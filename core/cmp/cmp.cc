#include "core/cmp/cmp.h"

#include <utility>

#include "core/graph/dataflow.h"
#include "core/motion/live-range.h"

namespace preplus {

namespace {

// Section 2.1: availability at block exits on some path, reset to NO wherever the
// expression cannot be hoisted through a block.
BitMatrix usable_availability(const Problem &problem, const PathFacts &facts,
                              const BitMatrix &hoistable) {
  BitMatrix reset = problem.kill;
  for (BlockId b = 0; b < problem.graph.num_blocks(); ++b)
    for (std::size_t w = 0; w < problem.words(); ++w)
      reset[b][w] |= ~hoistable[b][w];
  return solve_dataflow(problem.graph, Direction::forward, Paths::some,
                        facts.must_be_available_out(), reset);
}

// Step 3, for the blocks that HOISTABLE lets each expression through.  A computation
// that no value reaches stays in place, where the paper would insert just above it.
Plan code_motion(const Problem &problem, Span<ExprId> exprs, const PathFacts &facts,
                 const BitMatrix &hoistable) {
  const FlowGraph &graph = problem.graph;
  const BitMatrix available = usable_availability(problem, facts, hoistable);
  std::vector<Word> reaching(problem.words());
  Plan all(problem.num_exprs());
  for (BlockId b = 0; b < graph.num_blocks(); ++b) {
    meet(graph, Direction::forward, Paths::some, available, b, reaching.data());
    for (std::size_t w = 0; w < problem.words(); ++w) {
      const Word held = hoistable[b][w] & reaching[w];
      for_each_bit(held & problem.antloc[b][w], w,
                   [&](ExprId x) { all[x].deletes.push_back(b); });
      for (const EdgeId e : graph.preds(b))
        for_each_bit(held & ~available[graph.from(e)][w], w,
                     [&](ExprId x) { all[x].inserts.push_back(e); });
    }
  }
  return plan_with_saves(problem, exprs, std::move(all));
}

// Section 3.2.
Speculation whole_speculation(const Problem &problem, const CmpRegion &region) {
  const Weight gain = region.total_uses() - total_count(problem, region.no_entries);
  const bool barred =
      std::any_of(region.no_entries.begin(), region.no_entries.end(),
                  [&](EdgeId e) { return problem.barred.test(e, region.expr); });
  return gain > 0 && !barred ? Speculation{region.blocks, gain} : Speculation{};
}

// To speculate in a block is to hoist through it as if it anticipated the expression.
template <typename Speculate>
Plan speculative_motion(const Problem &problem, Span<ExprId> exprs, NetworkLog &log,
                        Speculate speculate) {
  RegionFinder finder(problem);
  BitMatrix hoistable = finder.facts().must_be_anticipated_in();
  for (const ExprId expr : exprs) {
    if (log.exhausted())
      break;
    for (const CmpRegion &region : finder.regions(expr)) {
      log.searched += region.edges();
      for (const BlockId b : speculate(region).blocks)
        hoistable.set(b, expr);
    }
  }
  return code_motion(problem, exprs, finder.facts(), hoistable);
}

} // namespace

// Section 3.3.  The inner edges cannot be cut, so a use is served only if all the NO
// entries that lead to it are paid for.
Speculation partial_speculation(const Problem &problem, const CmpRegion &region,
                                CutNetwork &network, NetworkLog &log) {
  using Role = CutNetwork::Role;
  const FlowGraph &graph = problem.graph;
  const auto barred = [&](EdgeId e) { return problem.barred.test(e, region.expr); };
  if (region.total_uses() == 0 || region.edges() > MaxFlow::max_arcs ||
      std::all_of(region.no_entries.begin(), region.no_entries.end(), barred))
    return {};

  network.reset(region.expr);
  for (const EdgeId e : region.no_entries)
    network.add_arc(MaxFlow::source, network.entry_of(graph.to(e)),
                    barred(e) ? MaxFlow::infinite : problem.edge_count[e],
                    {Role::insert, e});
  for (const EdgeId e : region.inner) {
    const NodeId from = network.entry_of(graph.from(e));
    network.add_arc(from, network.entry_of(graph.to(e)), MaxFlow::infinite,
                    {Role::other, e});
  }
  for (const CmpRegion::Use &use : region.uses)
    network.add_arc(network.entry_of(use.block), MaxFlow::sink, use.count,
                    {Role::keep, use.block});
  const Motion cut = network.cut(MaxFlow::Cut::smallest_sink_side);
  log.record(network);

  const auto served = [&](BlockId b) {
    return network.flow().on_sink_side(network.entry_of(b));
  };
  Speculation result;
  result.gain = -total_count(problem, cut.inserts);
  for (const CmpRegion::Use &use : region.uses)
    result.gain += served(use.block) ? use.count : 0;
  std::copy_if(region.blocks.begin(), region.blocks.end(),
               std::back_inserter(result.blocks), served);
  return result;
}

Plan cm_pre(const Problem &problem, Span<ExprId> exprs) {
  const PathFacts facts(problem);
  return code_motion(problem, exprs, facts, facts.must_be_anticipated_in());
}

Plan cmp_pre(const Problem &problem, Span<ExprId> exprs, NetworkLog &log) {
  return speculative_motion(problem, exprs, log, [&](const CmpRegion &region) {
    return whole_speculation(problem, region);
  });
}

Plan partial_cmp_pre(const Problem &problem, Span<ExprId> exprs, NetworkLog &log) {
  CutNetwork network(problem.graph.num_blocks());
  return speculative_motion(problem, exprs, log, [&](const CmpRegion &region) {
    return partial_speculation(problem, region, network, log);
  });
}

} // namespace preplus
