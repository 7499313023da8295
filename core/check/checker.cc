#include "core/check/checker.h"

namespace preplus {

std::string at_block(const char *what, BlockId b) {
  return std::string(what) + " block " + std::to_string(b);
}

std::string on_edge(const char *what, const FlowGraph &graph, EdgeId e) {
  return std::string(what) + " edge " + std::to_string(graph.from(e)) + "->" +
         std::to_string(graph.to(e));
}

namespace {

// Fills SET from IDS; fails if one is repeated or not below LIMIT.
bool load_distinct(IdSet &set, const std::vector<std::uint32_t> &ids,
                   std::size_t limit) {
  set.clear();
  return std::all_of(ids.begin(), ids.end(),
                     [&](std::uint32_t id) { return id < limit && set.insert(id); });
}

// Whether each way out of block B is the same way out of its original, and leads to a
// version of the same block.
Fault check_branches(const FlowGraph &graph, const CopyRules &rules,
                     const Restructuring &copies, BlockId b) {
  const Span<EdgeId> before = graph.succs(copies.block_origin[b]);
  const Span<EdgeId> after = copies.graph.succs(b);
  if (before.size() != after.size())
    return at_block("a branch is lost or gained in", b);
  for (std::size_t i = 0; i < after.size(); ++i) {
    const BlockId target = copies.graph.to(after[i]);
    if (copies.edge_origin[after[i]] != before[i] ||
        copies.block_origin[target] != graph.to(before[i]))
      return on_edge("other statements follow", copies.graph, after[i]);
    if (rules.fixed[before[i]] && target != graph.to(before[i]))
      return on_edge("redirection of fixed", graph, before[i]);
  }
  return std::nullopt;
}

} // namespace

// By induction on the length of a path: both graphs start in the same blocks, and each
// branch keeps them in versions of one block.
Fault check_copies(const FlowGraph &graph, const CopyRules &rules,
                   const Restructuring &copies) {
  const std::size_t blocks = copies.graph.num_blocks();
  if (blocks < graph.num_blocks() || copies.block_origin.size() != blocks ||
      copies.share.size() != blocks ||
      copies.edge_origin.size() != copies.graph.num_edges())
    return "a block or an edge has no origin";
  for (BlockId b = 0; b < blocks; ++b) {
    const BlockId origin = copies.block_origin[b];
    if (b < graph.num_blocks() ? origin != b : origin >= graph.num_blocks())
      return at_block("a wrong origin for", b);
    if (origin != b && rules.uncopyable[origin])
      return at_block("a copy of uncopyable", origin);
    if (copies.graph.preds(b).empty() && (origin != b || !graph.preds(b).empty()))
      return at_block("nothing leads to", b);
    if (Fault fault = check_branches(graph, rules, copies, b))
      return fault;
  }
  return std::nullopt;
}

Checker::Checker(const Problem &problem)
    : problem_(problem), inserts_(problem.graph.num_edges()),
      deletes_(problem.graph.num_blocks()), saves_(problem.graph.num_blocks()),
      visited_(problem.graph.num_blocks()) {}

Fault Checker::check(const Plan &plan) {
  IdSet moved(problem_.num_exprs());
  for (const Motion &motion : plan) {
    if (Fault fault = check(motion))
      return fault;
    if (!moved.insert(motion.expr))
      return "an expression moves twice";
  }
  return std::nullopt;
}

Fault Checker::check(const Motion &motion) {
  if (Fault fault = check_form(motion))
    return fault;
  if (Fault fault = check_values(motion))
    return fault;
  if (problem_.sinking) {
    if (Fault fault = check_sunk(motion))
      return fault;
  } else if (!motion.predicates.empty()) {
    return "a hoisted computation has a predicate";
  }
  for (const EdgeId e : motion.inserts) {
    if (problem_.hazards.guarded.test(motion.expr) &&
        !witnessed_after(e, motion.expr) && !witnessed_before(e, motion.expr))
      return on_edge("unsafe insertion on", problem_.graph, e);
    if (problem_.barred.test(e, motion.expr))
      return on_edge("insertion on barred", problem_.graph, e);
  }
  return std::nullopt;
}

Fault Checker::check_form(const Motion &motion) {
  const std::size_t blocks = problem_.graph.num_blocks();
  if (motion.expr >= problem_.num_exprs() ||
      !load_distinct(inserts_, motion.inserts, problem_.graph.num_edges()) ||
      !load_distinct(deletes_, motion.deletes, blocks) ||
      !load_distinct(saves_, motion.saves, blocks))
    return "an index is repeated or out of range";
  for (const BlockId b : motion.deletes)
    if (!problem_.antloc.test(b, motion.expr))
      return at_block("nothing to delete in", b);
  for (const BlockId b : motion.saves)
    if (!problem_.avloc.test(b, motion.expr) ||
        (deletes_.contains(b) && !problem_.kill.test(b, motion.expr)))
      return at_block("nothing to save in", b);
  return std::nullopt;
}

// Follows every path back from the deletions until it writes the temporary.
Fault Checker::check_values(const Motion &motion) {
  const FlowGraph &graph = problem_.graph;
  visited_.assign(motion.deletes);
  for (std::size_t i = 0; i < visited_.size(); ++i) {
    if (graph.preds(visited_[i]).empty())
      return at_block("the temporary is unset on entry to", visited_[i]);
    for (const EdgeId e : graph.preds(visited_[i])) {
      const BlockId pred = graph.from(e);
      if (inserts_.contains(e) || saves_.contains(pred))
        continue;
      if (problem_.kill.test(pred, motion.expr))
        return at_block("the temporary is stale after", pred);
      visited_.insert(pred);
    }
  }
  return std::nullopt;
}

bool Checker::witnessed_before(EdgeId edge, ExprId expr) {
  const FlowGraph &graph = problem_.graph;
  visited_.clear();
  visited_.insert(graph.from(edge));
  for (std::size_t i = 0; i < visited_.size(); ++i) {
    const BlockId b = visited_[i];
    if (problem_.hazards.witness_last.test(b, expr))
      continue;
    if (problem_.hazards.interrupts.test(b, expr) || graph.preds(b).empty())
      return false;
    for (const EdgeId e : graph.preds(b))
      visited_.insert(graph.from(e));
  }
  return true;
}

bool Checker::witnessed_after(EdgeId edge, ExprId expr) {
  const FlowGraph &graph = problem_.graph;
  const auto is_witness = [&](BlockId b) {
    return problem_.hazards.witness_first.test(b, expr);
  };
  if (is_witness(graph.to(edge)))
    return true;

  // Collect the blocks that run before a witness does, and the edges among them.
  visited_.clear();
  visited_.insert(graph.to(edge));
  std::vector<std::uint32_t> ways_in(1, 0);
  for (std::size_t i = 0; i < visited_.size(); ++i) {
    const BlockId b = visited_[i];
    if (problem_.hazards.interrupts.test(b, expr) || graph.succs(b).empty())
      return false;
    for (const EdgeId e : graph.succs(b))
      if (!is_witness(graph.to(e))) {
        if (visited_.insert(graph.to(e)))
          ways_in.push_back(0);
        ++ways_in[visited_.position(graph.to(e))];
      }
  }

  // A cycle among them might never end.  There is none if they sort topologically.
  std::vector<BlockId> sorted;
  if (ways_in[0] == 0)
    sorted.push_back(visited_[0]);
  for (std::size_t i = 0; i < sorted.size(); ++i)
    for (const EdgeId e : graph.succs(sorted[i]))
      if (!is_witness(graph.to(e)) && --ways_in[visited_.position(graph.to(e))] == 0)
        sorted.push_back(graph.to(e));
  return sorted.size() == visited_.size();
}

} // namespace preplus
