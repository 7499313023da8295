#include "testsuite/core/support/oracle.h"

namespace preplus::test {

namespace {

using Ids = std::vector<std::uint32_t>;

bool has(const Ids &ids, std::uint32_t id) {
  return std::find(ids.begin(), ids.end(), id) != ids.end();
}

template <typename Visit>
void for_each_subset(const Ids &all, Ids &subset, Visit visit) {
  for (std::uint64_t mask = 0; mask >> all.size() == 0; ++mask) {
    subset.clear();
    for (std::size_t i = 0; i < all.size(); ++i)
      if ((mask >> i & 1) != 0)
        subset.push_back(all[i]);
    visit();
  }
}

// Calls STEP on every edge, and starts again until no call returns true.
template <typename Step> void saturate(const FlowGraph &graph, Step step) {
  for (bool changed = true; changed;) {
    changed = false;
    for (EdgeId e = 0; e < graph.num_edges(); ++e)
      changed = step(e) || changed;
  }
}

// The blocks that some path enters without the right value in the temporary.
std::vector<bool> entered_without_value(const Problem &problem, const Motion &motion) {
  const FlowGraph &graph = problem.graph;
  std::vector<bool> stale(graph.num_blocks());
  for (BlockId b = 0; b < graph.num_blocks(); ++b)
    stale[b] = graph.preds(b).empty();
  saturate(graph, [&](EdgeId e) {
    const BlockId from = graph.from(e);
    const bool spreads = !stale[graph.to(e)] &&
                         (stale[from] || problem.kill.test(from, motion.expr)) &&
                         !has(motion.saves, from) && !has(motion.inserts, e);
    if (spreads)
      stale[graph.to(e)] = true;
    return spreads;
  });
  return stale;
}

// The blocks that still have a value of their own at their exit, after MOTION.
Ids possible_saves(const Problem &problem, const Motion &motion) {
  Ids blocks;
  for (BlockId b = 0; b < problem.graph.num_blocks(); ++b)
    if (problem.avloc.test(b, motion.expr) &&
        (problem.kill.test(b, motion.expr) || !has(motion.deletes, b)))
      blocks.push_back(b);
  return blocks;
}

bool may_insert(const Problem &problem, EdgeId e, ExprId expr) {
  return !problem.barred.test(e, expr) && is_safe(problem, e, expr);
}

} // namespace

mpz_class exact(Weight value) {
  const mpz_class high = static_cast<std::int64_t>(value >> 64);
  return (high << 64) + static_cast<std::uint64_t>(value);
}

bool holds_on_paths(const FlowGraph &graph, Direction direction, Paths paths,
                    const BitMatrix &gen, const BitMatrix &kill, BlockId block,
                    ExprId expr) {
  const bool forward = direction == Direction::forward;
  bool some_path_generates = false;
  bool some_path_fails = false;
  // The far ends of the paths that are still undecided.  One that is longer than
  // the graph is large has gone round a cycle, and can do so for ever.
  std::set<BlockId> ends = {block};
  for (std::size_t length = 0; length < graph.num_blocks(); ++length)
    for (const BlockId b : std::exchange(ends, {})) {
      const Span<EdgeId> upstream = forward ? graph.preds(b) : graph.succs(b);
      if (gen.test(b, expr))
        some_path_generates = true;
      else if (kill.test(b, expr) || upstream.empty())
        some_path_fails = true;
      else
        for (const EdgeId e : upstream)
          ends.insert(forward ? graph.from(e) : graph.to(e));
    }
  if (paths == Paths::some)
    return some_path_generates;
  return !some_path_fails && (paths == Paths::all_finite || ends.empty());
}

bool is_safe(const Problem &problem, EdgeId edge, ExprId expr) {
  const FlowGraph &graph = problem.graph;
  const Hazards &hazards = problem.hazards;
  return !hazards.guarded.test(expr) ||
         holds_on_paths(graph, Direction::backward, Paths::all, hazards.witness_first,
                        hazards.interrupts, graph.to(edge), expr) ||
         holds_on_paths(graph, Direction::forward, Paths::all_finite,
                        hazards.witness_last, hazards.interrupts, graph.from(edge),
                        expr);
}

bool is_correct(const Problem &problem, const Motion &motion) {
  const auto all = [](const Ids &ids, auto holds) {
    return std::all_of(ids.begin(), ids.end(), holds);
  };
  const std::vector<bool> stale = entered_without_value(problem, motion);
  const Ids savable = possible_saves(problem, motion);
  const ExprId x = motion.expr;
  return all(motion.inserts, [&](EdgeId e) { return may_insert(problem, e, x); }) &&
         all(motion.saves, [&](BlockId b) { return has(savable, b); }) &&
         all(motion.deletes,
             [&](BlockId b) { return problem.antloc.test(b, x) && !stale[b]; });
}

Cost cost_after(const Problem &problem, const Motion &motion) {
  Cost cost;
  const auto compute = [&](Count count) {
    cost.first += count;
    cost.second += count == 0 ? 1 : 0;
  };
  for (const EdgeId e : motion.inserts)
    compute(problem.edge_count[e]);
  for (BlockId b = 0; b < problem.graph.num_blocks(); ++b) {
    if (problem.antloc.test(b, motion.expr) && !has(motion.deletes, b))
      compute(problem.block_count[b]);
    if (problem.avloc.test(b, motion.expr) && problem.kill.test(b, motion.expr))
      compute(problem.block_count[b]);
  }
  return cost;
}

std::set<BlockId> live_blocks(const Problem &problem, const Motion &motion) {
  const FlowGraph &graph = problem.graph;
  std::set<BlockId> live(motion.deletes.begin(), motion.deletes.end());
  saturate(graph, [&](EdgeId e) {
    return live.count(graph.to(e)) != 0 && !has(motion.inserts, e) &&
           !has(motion.saves, graph.from(e)) && live.insert(graph.from(e)).second;
  });
  return live;
}

// Bellman and Ford's longest path.  If it does not settle, some cycle is slower,
// and enough trips round it outweigh the rest of a path.
bool slower_on_some_path(const Problem &problem, const Motion &motion,
                         const Motion &rival) {
  const FlowGraph &graph = problem.graph;
  const auto extra = [](const Ids &one, const Ids &other, std::uint32_t id) {
    return static_cast<int>(has(one, id)) - static_cast<int>(has(other, id));
  };
  constexpr int unreached = INT32_MIN;
  std::vector<int> worst(graph.num_blocks(), unreached);
  worst[0] = 0;
  for (std::size_t round = 0; round < graph.num_blocks(); ++round) {
    bool settled = true;
    for (EdgeId e = 0; e < graph.num_edges(); ++e) {
      if (worst[graph.from(e)] == unreached)
        continue;
      const int length = worst[graph.from(e)] +
                         extra(motion.inserts, rival.inserts, e) -
                         extra(motion.deletes, rival.deletes, graph.to(e));
      settled = settled && length <= worst[graph.to(e)];
      worst[graph.to(e)] = std::max(worst[graph.to(e)], length);
    }
    if (settled)
      return worst.back() > 0;
  }
  return true;
}

void for_each_placement(const Problem &problem, ExprId expr,
                        const std::function<void(const Motion &)> &visit) {
  Ids open_edges;
  for (EdgeId e = 0; e < problem.graph.num_edges(); ++e)
    if (may_insert(problem, e, expr))
      open_edges.push_back(e);

  Motion motion = {expr, {}, {}, {}};
  const Ids all_saves = possible_saves(problem, motion);
  for_each_subset(open_edges, motion.inserts, [&] {
    // A correct deletion leaves the temporary as a save would, so deletions are
    // independent of each other.
    motion.saves = all_saves;
    const std::vector<bool> stale = entered_without_value(problem, motion);
    Ids redundant;
    for (BlockId b = 0; b < problem.graph.num_blocks(); ++b)
      if (problem.antloc.test(b, expr) && !stale[b])
        redundant.push_back(b);
    for_each_subset(redundant, motion.deletes, [&] {
      motion.saves = possible_saves(problem, motion);
      visit(motion);
    });
  });
}

std::vector<Motion> cheapest_placements(const Problem &problem, ExprId expr) {
  std::vector<Motion> cheapest;
  Cost least;
  for_each_placement(problem, expr, [&](const Motion &motion) {
    const Cost cost = cost_after(problem, motion);
    if (cheapest.empty() || cost < least) {
      cheapest.clear();
      least = cost;
    }
    if (cost == least)
      cheapest.push_back(motion);
  });
  return cheapest;
}

} // namespace preplus::test
