#include "gimple-passes/motion/region.h"

#include "gcc-support/cost/cost-model.h"
#include "gimple-passes/common/statements.h"

namespace preplus {

namespace {

// The budget of one sweep, in blocks and statements searched.
constexpr std::size_t base_steps = 20'000;
constexpr std::size_t steps_per_edge = 100;
// A step may make a term that lasts for the sweep, so this bounds its memory.
constexpr std::size_t max_steps = 150'000;

// Whether E is a critical edge, or half of one that was split and has no code yet.
bool needs_jump(edge e) {
  const auto is_empty_split = [](basic_block bb) {
    return bb->index >= NUM_FIXED_BLOCKS && single_pred_p(bb) && single_succ_p(bb) &&
           !single_succ_p(single_pred(bb)) && !single_pred_p(single_succ(bb)) &&
           gsi_end_p(gsi_start_nondebug_after_labels_bb(bb));
  };
  return EDGE_CRITICAL_P(e) || is_empty_split(e->src) || is_empty_split(e->dest);
}

} // namespace

Sweep::Sweep(MotionDriver *driver)
    : driver_(driver),
      steps_left_(
          std::min(base_steps + steps_per_edge * n_edges_for_fn(cfun), max_steps)) {
  if (driver)
    driver->start_round();
}

NamePressure &Sweep::pressure() {
  return pressure_ ? *pressure_ : pressure_.emplace(graph_);
}

bool Sweep::is_hot(basic_block bb) const { return graph_.count(bb) >= hot_count(); }

std::vector<gimple *> Sweep::hot_statements() const {
  std::vector<gimple *> statements;
  for (const BlockId b : graph_.flow().order())
    if (basic_block bb = FunctionGraph::gcc_block(b); bb && is_hot(bb))
      for_each_statement(bb, [&](gimple *stmt) { statements.push_back(stmt); });
  std::reverse(statements.begin(), statements.end());
  return statements;
}

bool Sweep::spend(std::size_t steps) {
  steps_left_ -= std::min(steps, steps_left_);
  return steps_left_ != 0;
}

bool Sweep::place(Region &region) {
  const std::vector<ExprId> exprs = {0};
  Weight gain = 0;
  const Placement cut = [&](const Problem &problem, Span<ExprId> all, NetworkLog &log) {
    Plan plan = priced_motion(problem, all, region, log);
    if (&problem == &region.problem() && !plan.empty())
      gain = region.gain(plan[0]);
    return plan;
  };
  NetworkLog log;
  const bool moves = driver_ ? driver_->place(region, exprs, cut) != 0
                             : !cut(region.problem(), exprs, log).empty();
  if (moves)
    gain_ += gain;
  return moves;
}

std::string Region::describe(ExprId) const { return spell_value(root_); }

std::vector<BlockId> Region::live_range(const Motion &motion) const {
  LiveRange range(problem_);
  range.analyse(motion);
  return range.blocks();
}

Weight Region::gain(const Motion &motion) const {
  Weight total = 0;
  for (const BlockId node : motion.deletes)
    total += nodes_[node].keep;
  for (const EdgeId arc : motion.inserts)
    total -= arcs_[arc].insert;
  for (const BlockId node : motion.saves)
    total -= nodes_[node].save;
  for (const BlockId node : live_range(motion))
    total -= nodes_[node].hold;
  return total;
}

void Region::pose() {
  std::vector<Edge> edges;
  edges.reserve(arcs_.size());
  for (const Arc &arc : arcs_)
    edges.push_back({arc.from, arc.to});
  problem_ = Problem(FlowGraph(nodes_.size(), std::move(edges)), 1);
  for (BlockId n = 0; n < nodes_.size(); ++n) {
    problem_.block_count[n] = sweep_.graph().count(nodes_[n].bb);
    if (nodes_[n].antloc)
      problem_.antloc.set(n, 0);
    if (nodes_[n].avloc)
      problem_.avloc.set(n, 0);
    if (nodes_[n].kill)
      problem_.kill.set(n, 0);
  }
  for (EdgeId a = 0; a < arcs_.size(); ++a) {
    problem_.edge_count[a] = sweep_.graph().count(arcs_[a].edge);
    if (arcs_[a].barred)
      problem_.barred.set(a, 0);
  }
}

Weight Region::insertion_cost(EdgeId e, int cost, int statements) const {
  const Count count = sweep_.graph().count(e);
  return new_time_cost(count, estimated(cost)) + size_cost(statements * insn_bytes) +
         (needs_jump(sweep_.graph().gcc_edge(e)) ? jump_cost(count) : 0);
}

} // namespace preplus
