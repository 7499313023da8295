#include "core/cmp/cmp-regions.h"

#include "core/graph/dataflow.h"

namespace preplus {

namespace {

Holds holds(const BitMatrix &on_all, const BitMatrix &on_some, BlockId b, ExprId expr) {
  if (on_all.test(b, expr))
    return Holds::must;
  return on_some.test(b, expr) ? Holds::may : Holds::no;
}

} // namespace

PathFacts::PathFacts(const Problem &problem)
    : available_on_all_(availability(problem)),
      available_on_some_(solve_dataflow(problem.graph, Direction::forward, Paths::some,
                                        problem.avloc, problem.kill)),
      anticipated_on_all_(anticipability(problem, available_on_all_)),
      anticipated_on_some_(solve_dataflow(problem.graph, Direction::backward,
                                          Paths::some, problem.antloc, problem.kill)),
      prevented_(problem.graph.num_blocks(), problem.num_exprs()) {
  const FlowGraph &graph = problem.graph;
  std::vector<Word> on_all(problem.words());
  std::vector<Word> on_some(problem.words());
  for (BlockId b = 0; b < graph.num_blocks(); ++b) {
    meet(graph, Direction::forward, Paths::all_finite, available_on_all_, b,
         on_all.data());
    meet(graph, Direction::forward, Paths::some, available_on_some_, b, on_some.data());
    for (std::size_t w = 0; w < problem.words(); ++w) {
      // An endless loop anticipates everything, but only vacuously.
      anticipated_on_all_[b][w] &= anticipated_on_some_[b][w];
      prevented_[b][w] = on_some[w] & ~on_all[w] & anticipated_on_some_[b][w] &
                         ~anticipated_on_all_[b][w];
    }
  }
}

Holds PathFacts::available_out(BlockId b, ExprId expr) const {
  return holds(available_on_all_, available_on_some_, b, expr);
}

Holds PathFacts::anticipated_in(BlockId b, ExprId expr) const {
  return holds(anticipated_on_all_, anticipated_on_some_, b, expr);
}

Weight CmpRegion::total_uses() const {
  Weight sum = 0;
  for (const Use &use : uses)
    sum += use.count;
  return sum;
}

RegionFinder::RegionFinder(const Problem &problem)
    : problem_(problem), facts_(problem), has_regions_(problem.num_exprs()),
      seen_(problem.graph.num_blocks()) {
  for (BlockId b = 0; b < problem.graph.num_blocks(); ++b)
    for (std::size_t w = 0; w < problem.words(); ++w)
      has_regions_[w] |= facts_.prevented()[b][w];
}

std::vector<CmpRegion> RegionFinder::regions(ExprId expr) {
  std::vector<CmpRegion> found;
  if (!has_regions(expr))
    return found;
  seen_.clear();
  for (BlockId b = 0; b < problem_.graph.num_blocks(); ++b)
    if (facts_.prevented().test(b, expr) && !seen_.contains(b))
      found.push_back(grow(expr, b));
  return found;
}

// An edge into the region that is MAY-available comes from the region: its source
// neither computes nor kills, and cannot anticipate more than its target does.
CmpRegion RegionFinder::grow(ExprId expr, BlockId seed) {
  const FlowGraph &graph = problem_.graph;
  CmpRegion region;
  region.expr = expr;
  std::size_t next = seen_.size();
  for (seen_.insert(seed); next < seen_.size(); ++next) {
    const BlockId b = seen_[next];
    region.blocks.push_back(b);
    for (const EdgeId e : graph.preds(b)) {
      const Holds available = facts_.available_out(graph.from(e), expr);
      if (available == Holds::may) {
        region.inner.push_back(e);
        seen_.insert(graph.from(e));
      } else {
        (available == Holds::must ? region.must_entries : region.no_entries)
            .push_back(e);
      }
    }
    if (problem_.antloc.test(b, expr)) {
      region.uses.push_back({b, problem_.block_count[b]});
      continue;
    }
    for (const EdgeId e : graph.succs(b))
      if (facts_.prevented().test(graph.to(e), expr))
        seen_.insert(graph.to(e));
      else if (facts_.anticipated_in(graph.to(e), expr) == Holds::must)
        region.uses.push_back({b, problem_.edge_count[e]});
  }
  return region;
}

Weight total_count(const Problem &problem, Span<EdgeId> edges) {
  Weight sum = 0;
  for (const EdgeId e : edges)
    sum += problem.edge_count[e];
  return sum;
}

} // namespace preplus
