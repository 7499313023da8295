#include "gimple-passes/gospel/segment.h"

#include "gimple-passes/common/statements.h"

namespace preplus::gospel {

namespace {

// A temporary with no scope of its own would share a slot by its first copy alone.
void keep_own_slot(gimple *stmt) {
  tree result = gimple_get_lhs(stmt);
  tree base = result && !is_gimple_reg(result) ? get_base_address(result) : NULL_TREE;
  if (base && VAR_P(base) && DECL_IGNORED_P(base) && !is_global_var(base))
    DECL_NONSHAREABLE(base) = 1;
}

void copy_statements(basic_block from, basic_block to, Variables &variables) {
  gimple_stmt_iterator end = gsi_start_bb(to);
  for (auto at = gsi_after_labels(from); !gsi_end_p(at); gsi_next(&at)) {
    gimple *stmt = gsi_stmt(at);
    // A label has one place.
    if (gimple_debug_bind_p(stmt) &&
        TREE_CODE(gimple_debug_bind_get_var(stmt)) == LABEL_DECL)
      continue;
    gimple *copy = gimple_copy(stmt);
    gsi_insert_after(&end, copy, GSI_NEW_STMT);
    maybe_duplicate_eh_stmt(copy, stmt);
    keep_own_slot(stmt);
    variables.note_copy(stmt, copy);
  }
}

} // namespace

std::vector<basic_block> blocks_in(const Segment &segment) {
  std::vector<basic_block> blocks = {segment.first};
  std::unordered_set<basic_block> seen = {segment.first};
  for (std::size_t i = 0; i < blocks.size(); ++i)
    if (blocks[i] != segment.last)
      for (edge e : blocks[i]->succs) {
        if (e->dest == segment.first || e->dest == EXIT_BLOCK_PTR_FOR_FN(cfun))
          return {};
        if (seen.insert(e->dest).second)
          blocks.push_back(e->dest);
      }
  for (basic_block bb : blocks)
    for (edge e : bb->preds)
      if (bb != segment.first && (seen.count(e->src) == 0 || e->src == segment.last))
        return {};
  return seen.count(segment.last) != 0 ? blocks : std::vector<basic_block>();
}

void detach(const Segment &segment) {
  basic_block after = single_succ(segment.last);
  remove_edge(single_succ_edge(segment.last));
  redirect_edge_succ(single_pred_edge(segment.first), after);
}

void attach(const Segment &segment, edge e) {
  basic_block after = e->dest;
  redirect_edge_succ(e, segment.first);
  make_single_succ_edge(segment.last, after, EDGE_FALLTHRU);
}

basic_block new_block(basic_block neighbour) {
  basic_block bb = create_empty_bb(neighbour);
  add_bb_to_loop(bb, current_loops->tree_root);
  bb->count = neighbour->count;
  return bb;
}

std::unordered_map<basic_block, basic_block>
copy_blocks(const std::vector<basic_block> &blocks, Variables &variables) {
  std::unordered_map<basic_block, basic_block> copies;
  basic_block previous = blocks.back();
  for (basic_block bb : blocks) {
    previous = copies[bb] = new_block(previous);
    copy_statements(bb, previous, variables);
  }
  for (basic_block bb : blocks) {
    for (edge e : bb->succs)
      if (copies.count(e->dest) != 0)
        make_edge(copies[bb], copies[e->dest], e->flags)->probability = e->probability;
    if (auto *choice = safe_dyn_cast<gswitch *>(last_nondebug_stmt(copies[bb])))
      for (unsigned i = 0; i < gimple_switch_num_labels(choice); ++i) {
        tree &label = CASE_LABEL(gimple_switch_label(choice, i));
        label = gimple_block_label(copies[label_to_block(cfun, label)]);
      }
  }
  return copies;
}

void fold_branch(basic_block bb) {
  auto *branch = safe_dyn_cast<gcond *>(last_nondebug_stmt(bb));
  if (!branch || !(gimple_cond_true_p(branch) || gimple_cond_false_p(branch)))
    return;
  edge taken, other;
  extract_true_false_edges_from_block(bb, &taken, &other);
  if (gimple_cond_false_p(branch))
    std::swap(taken, other);
  remove_statement(branch);
  remove_edge(other);
  taken->flags = (taken->flags & ~(EDGE_TRUE_VALUE | EDGE_FALSE_VALUE)) | EDGE_FALLTHRU;
  taken->probability = profile_probability::always();
}

} // namespace preplus::gospel
