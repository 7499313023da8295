#include "core/checker.h"

namespace preplus {

namespace {

std::string at_block(const char *what, BlockId b) {
  return std::string(what) + " block " + std::to_string(b);
}

std::string on_edge(const char *what, const FlowGraph &graph, EdgeId e) {
  return std::string(what) + " edge " + std::to_string(graph.from(e)) + "->" +
         std::to_string(graph.to(e));
}

// Fills SET from IDS; fails if one is repeated or not below LIMIT.
bool load_distinct(IdSet &set, const std::vector<std::uint32_t> &ids,
                   std::size_t limit) {
  set.clear();
  return std::all_of(ids.begin(), ids.end(),
                     [&](std::uint32_t id) { return id < limit && set.insert(id); });
}

} // namespace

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
