#include "core/resource/guards.h"

#include "core/graph/dataflow.h"

namespace preplus {

namespace {

// The most blocks between a branch and an insertion.  The condition is live in them
// all.
constexpr std::size_t max_distance = 48;

} // namespace

GuardFinder::GuardFinder(const Problem &problem, const BitMatrix &holds)
    : problem_(problem), holds_(holds), flow_(problem.graph.reversed()),
      rank_(flow_.ranks()), range_(problem), inserts_(flow_.num_edges()),
      owing_(flow_.num_blocks()), between_(owing_), first_side_(owing_),
      second_side_(owing_) {}

// The branch must dominate the insertion, so any one path back to the entry meets it.
EdgeId GuardFinder::find(const Motion &motion, EdgeId insert, NetworkLog &log) {
  range_.analyse(motion);
  owing_.assign(range_.blocks());
  inserts_.assign(motion.inserts);
  const auto earlier = [&](EdgeId a, EdgeId b) {
    return rank_[flow_.from(a)] < rank_[flow_.from(b)];
  };
  const BlockId last = flow_.from(insert);
  BlockId branch = last;
  for (std::size_t step = 0; step < max_distance && !flow_.preds(branch).empty();
       ++step) {
    const Span<EdgeId> preds = flow_.preds(branch);
    branch = flow_.from(*std::min_element(preds.begin(), preds.end(), earlier));
    const Span<EdgeId> ways = flow_.succs(branch);
    if (ways.size() != 2 || branch == last)
      continue;
    const bool dominates = find_blocks_between(branch, last);
    log.searched += between_.size();
    if (!dominates)
      continue;
    find_side(ways[0], first_side_);
    find_side(ways[1], second_side_);
    if (separates(motion.expr, ways[0], first_side_, second_side_))
      return ways[0];
    if (separates(motion.expr, ways[1], second_side_, first_side_))
      return ways[1];
  }
  return no_id;
}

// Returns whether BRANCH dominates LAST, and is near it.
bool GuardFinder::find_blocks_between(BlockId branch, BlockId last) {
  between_.clear();
  between_.insert(last);
  bool enclosed = true;
  extend(flow_, Direction::backward, between_, [&](EdgeId e) {
    const BlockId from = flow_.from(e);
    if (from == branch)
      return false;
    enclosed &= !flow_.preds(from).empty() && between_.size() < max_distance;
    return enclosed;
  });
  return enclosed;
}

void GuardFinder::find_side(EdgeId way, IdSet &side) const {
  side.clear();
  if (between_.contains(flow_.to(way)))
    side.insert(flow_.to(way));
  extend(flow_, Direction::forward, side,
         [&](EdgeId e) { return between_.contains(flow_.to(e)); });
}

// Looks at the edges on which the two sides meet, and at the blocks that they share.
bool GuardFinder::separates(ExprId expr, EdgeId guard, const IdSet &guarded,
                            const IdSet &other) {
  const auto is_shared = [&](BlockId b) {
    return guarded.contains(b) && other.contains(b);
  };
  if (!is_shared(between_[0]))
    return false;
  for (const BlockId b : between_.members()) {
    if (!is_shared(b))
      continue;
    if (problem_.sinking->undoes.test(b, expr))
      return false;
    for (const EdgeId e : flow_.preds(b)) {
      const BlockId from = flow_.from(e);
      if (is_shared(from))
        continue;
      if (e == guard || guarded.contains(from)
              ? !holds_.test(from, expr)
              : owing_.contains(from) && !inserts_.contains(e))
        return false;
    }
  }
  return true;
}

} // namespace preplus
