#include "rtl-passes/common/free-units.h"

namespace preplus {

bool FreeUnits::is_free(ExprId expr, EdgeId id) {
  if (!is_offered(expr, graph_.gcc_edge(id)))
    return false;
  const Site where = site(expr, id);
  return where.slots.is_free(operation_class(model_(expr)), where.window);
}

bool FreeUnits::claim(ExprId expr, EdgeId id) {
  const Site where = site(expr, id);
  return where.slots.claim(operation_class(model_(expr)), where.window);
}

// This makes the same choice as commit_one_edge_insertion.
FreeUnits::Site FreeUnits::site(ExprId expr, EdgeId id) {
  edge e = graph_.gcc_edge(id);
  const_rtx set = sole_result(model_(expr));
  if (single_pred_p(e->dest)) {
    BlockSchedule &block = blocks_.try_emplace(e->dest->index, e->dest).first->second;
    return {block.slots(), block.before_uses_of(set)};
  }
  if (single_succ_p(e->src) && e->src != ENTRY_BLOCK_PTR_FOR_FN(cfun)) {
    BlockSchedule &block = blocks_.try_emplace(e->src->index, e->src).first->second;
    return {block.slots(), block.after_writes_to(SET_SRC(set))};
  }
  return {split_edges_.try_emplace(id, nullptr).first->second.slots(), {}};
}

// A unit that is free inside a loop is not offered to code from outside it.
bool FreeUnits::is_offered(ExprId expr, edge e) const {
  if (!current_loops)
    return true;
  const class loop *around =
      find_common_loop(e->src->loop_father, e->dest->loop_father);
  const Span<BlockId> blocks = occurrences_.of(expr);
  return std::any_of(blocks.begin(), blocks.end(), [&](BlockId b) {
    return flow_bb_inside_loop_p(around, FunctionGraph::gcc_block(b));
  });
}

} // namespace preplus
