// The checker's part for sinking.  The problem's graph is reversed, so here an edge
// runs from graph.to() to graph.from(), and graph.succs() lead into a block.

#include "core/check/checker.h"

namespace preplus {

namespace {

// Follows every path from the edge FIRST through BLOCKS, with one bit of state that is
// BAD at the start, and that STEP updates for an edge and the block that it enters.
// Returns whether a path can leave the first of BLOCKS with the bit set.
template <typename Step>
bool may_arrive_bad(const FlowGraph &graph, const IdSet &blocks, EdgeId first, bool bad,
                    Step step) {
  const auto state = [](std::uint32_t position, bool bit) {
    return 2 * position + bit;
  };
  IdSet states(2 * blocks.size());
  const auto follow = [&](EdgeId e, bool bit) {
    if (blocks.contains(graph.from(e)))
      states.insert(state(blocks.position(graph.from(e)), step(e, bit)));
  };
  follow(first, bad);
  for (std::size_t i = 0; i < states.size(); ++i)
    for (const EdgeId e : graph.preds(blocks[states[i] / 2]))
      follow(e, states[i] % 2 != 0);
  return states.contains(state(0, true));
}

} // namespace

// check_values has shown that every path from a deletion meets an insertion or a dead
// destination first.  It has left in visited_ the blocks that may end with it pending.
Fault Checker::check_sunk(const Motion &motion) {
  const FlowGraph &graph = problem_.graph;
  std::vector<bool> owed_at_branch;
  std::vector<bool> predicated(inserts_.size(), false);
  for (const auto &[insert, guard] : motion.predicates) {
    if (std::max(insert, guard) >= graph.num_edges() || !inserts_.contains(insert) ||
        predicated[inserts_.position(insert)])
      return "a predicate has no insertion of its own";
    predicated[inserts_.position(insert)] = true;
    owed_at_branch.push_back(visited_.contains(graph.to(guard)));
  }

  for (std::size_t i = 0; i < motion.predicates.size(); ++i)
    if (Fault fault =
            check_predicate(motion.predicates[i], motion.expr, owed_at_branch[i]))
      return fault;
  for (const EdgeId e : motion.inserts)
    if (!predicated[inserts_.position(e)] && !holds_after(graph.to(e), motion.expr))
      return at_block("some path must not make the assignment after", graph.to(e));
  return std::nullopt;
}

Fault Checker::check_predicate(const Predicate &predicate, ExprId expr,
                               bool owed_at_branch) {
  const FlowGraph &graph = problem_.graph;
  const Assignments &assignments = *problem_.sinking;
  const BlockId branch = graph.to(predicate.guard);
  const BlockId last = graph.to(predicate.insert);
  const Span<EdgeId> ways = graph.preds(branch);
  if (ways.size() != 2 || branch == last)
    return at_block("no predicate comes from", branch);
  if (assignments.updates.test(expr))
    return "an update has a predicate";
  const bool holds_at_branch = holds_after(branch, expr);

  // Collect the blocks that may run between the branch and the insertion.
  visited_.clear();
  visited_.insert(last);
  for (std::size_t i = 0; i < visited_.size(); ++i) {
    if (graph.succs(visited_[i]).empty())
      return at_block("the predicate may be unset after", last);
    for (const EdgeId e : graph.succs(visited_[i]))
      if (graph.to(e) != branch)
        visited_.insert(graph.to(e));
  }

  const auto fails_to_hold = [&](EdgeId e, bool before) {
    const BlockId b = graph.from(e);
    return !assignments.makes.test(b, expr) &&
           (before || assignments.undoes.test(b, expr));
  };
  if (may_arrive_bad(graph, visited_, predicate.guard, !holds_at_branch, fails_to_hold))
    return at_block("the predicate lets a wrong assignment run after", last);

  const auto is_owed = [&](EdgeId e, bool before) {
    const BlockId b = graph.from(e);
    return deletes_.contains(b) ||
           (before && !inserts_.contains(e) && !saves_.contains(b));
  };
  const EdgeId other = ways[0] == predicate.guard ? ways[1] : ways[0];
  if (may_arrive_bad(graph, visited_, other, owed_at_branch, is_owed))
    return at_block("the predicate skips an overdue assignment after", last);
  return std::nullopt;
}

// Whether the assignment can run at the end of BLOCK, whatever path led there.  For an
// update, each path must owe it.
bool Checker::holds_after(BlockId block, ExprId expr) {
  const FlowGraph &graph = problem_.graph;
  const Assignments &assignments = *problem_.sinking;
  const bool is_update = assignments.updates.test(expr);
  visited_.clear();
  visited_.insert(block);
  for (std::size_t i = 0; i < visited_.size(); ++i) {
    const BlockId b = visited_[i];
    if (is_update ? deletes_.contains(b) : assignments.makes.test(b, expr))
      continue;
    if (assignments.undoes.test(b, expr) || graph.succs(b).empty())
      return false;
    for (const EdgeId e : graph.succs(b)) {
      if (is_update && inserts_.contains(e))
        return false;
      visited_.insert(graph.to(e));
    }
  }
  return true;
}

} // namespace preplus
