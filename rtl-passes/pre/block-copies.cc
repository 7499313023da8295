#include "rtl-passes/pre/block-copies.h"

#include "rtl-passes/common/effects.h"

namespace preplus {

namespace {

bool ends_in_asm_goto(basic_block bb) {
  return JUMP_P(BB_END(bb)) && extract_asm_operands(PATTERN(BB_END(bb)));
}

// Besides what GCC refuses: a copy of a computed goto would add an edge for every
// label, and several passes expect one fall-through to the exit.
bool can_copy(basic_block bb) {
  if (!bb || !can_duplicate_block_p(bb) || bb_has_abnormal_pred(bb) ||
      bb_has_eh_pred(bb) || find_edge(bb, EXIT_BLOCK_PTR_FOR_FN(cfun)))
    return false;
  const bool address_taken = LABEL_P(BB_HEAD(bb)) && LABEL_PRESERVE_P(BB_HEAD(bb));
  return !address_taken && !computed_jump_p(BB_END(bb)) && !ends_in_asm_goto(bb);
}

std::uint32_t size_of(basic_block bb) {
  std::uint32_t size = 0;
  rtx_insn *insn;
  FOR_BB_INSNS (bb, insn)
    size += NONDEBUG_INSN_P(insn);
  return std::max(size, 1U);
}

// A scaled count is marked as adjusted, so even zero does not exile a block as cold.
profile_count part_of(profile_count count, double share) {
  constexpr std::int64_t whole = std::int64_t{1} << 30;
  return share == 1
             ? count
             : count.apply_scale(static_cast<std::int64_t>(share * whole), whole);
}

// The edges by which loops are entered, as the indices of their ends.
std::set<std::pair<BlockId, BlockId>> loop_entries() {
  std::set<std::pair<BlockId, BlockId>> entries;
  for (const class loop *each : loops_list(cfun, 0))
    for (edge e : each->header->preds)
      if (!flow_bb_inside_loop_p(each, e->src))
        entries.emplace(e->src->index, e->dest->index);
  return entries;
}

void rediscover_loops() {
  loops_state_set(LOOPS_NEED_FIXUP);
  calculate_dominance_info(CDI_DOMINATORS);
  fix_loop_structure(nullptr);
  free_dominance_info(CDI_DOMINATORS);
}

// A loop whose header was copied is found afresh.  So must one be that has kept its
// header, but now goes round by what was an entry: its bound on iterations is void.
void repair_loops(const std::set<std::pair<BlockId, BlockId>> &old_entries,
                  const std::vector<BlockId> &origin_by_index) {
  rediscover_loops();
  for (class loop *each : loops_list(cfun, 0)) {
    const auto was_entry = [&](edge e) {
      return flow_bb_inside_loop_p(each, e->src) &&
             old_entries.count({origin_by_index[e->src->index], e->dest->index}) != 0;
    };
    if (std::any_of(each->header->preds->begin(), each->header->preds->end(),
                    was_entry))
      mark_loop_for_removal(each);
  }
  if (loops_state_satisfies_p(LOOPS_NEED_FIXUP))
    rediscover_loops();
}

// Returns the block for each id of COPIES.  The new ones lead where their origins do.
// The tables that duplicate_block needs exist throughout cfglayout mode.
std::vector<basic_block> make_copies(const Restructuring &copies) {
  std::vector<basic_block> blocks;
  for (BlockId b = 0; b < copies.graph.num_blocks(); ++b) {
    basic_block origin = FunctionGraph::gcc_block(copies.block_origin[b]);
    if (copies.block_origin[b] == b) {
      blocks.push_back(origin);
    } else {
      blocks.push_back(duplicate_block(origin, nullptr, nullptr));
      forget_inlined_restrict(BB_HEAD(blocks.back()), BB_END(blocks.back()));
    }
  }
  return blocks;
}

} // namespace

CopyRules copy_rules(const FunctionGraph &graph) {
  CopyRules rules(graph.flow());
  for (BlockId b = 0; b < graph.flow().num_blocks(); ++b) {
    basic_block bb = FunctionGraph::gcc_block(b);
    rules.uncopyable[b] = !can_copy(bb);
    if (bb && b >= NUM_FIXED_BLOCKS)
      rules.size[b] = size_of(bb);
  }
  for (EdgeId id = 0; id < graph.flow().num_edges(); ++id) {
    edge e = graph.gcc_edge(id);
    rules.fixed[id] = (e->flags & EDGE_COMPLEX) || e->src->index == ENTRY_BLOCK ||
                      ends_in_asm_goto(e->src);
  }
  return rules;
}

void copy_blocks(const Restructuring &copies) {
  const FlowGraph &graph = copies.graph;
  const auto entries = current_loops ? loop_entries() : decltype(loop_entries()){};
  free_dominance_info(CDI_DOMINATORS);
  const std::vector<basic_block> blocks = make_copies(copies);

  for (EdgeId e = 0; e < graph.num_edges(); ++e)
    if (const BlockId to = graph.to(e), origin = copies.block_origin[to]; to != origin)
      redirect_edge_and_branch_force(find_edge(blocks[graph.from(e)], blocks[origin]),
                                     blocks[to]);

  std::vector<BlockId> origin_by_index(last_basic_block_for_fn(cfun), no_id);
  for (BlockId b = 0; b < blocks.size(); ++b)
    if (blocks[b]) {
      blocks[b]->count = part_of(blocks[b]->count, copies.share[b]);
      origin_by_index[blocks[b]->index] = copies.block_origin[b];
    }
  if (current_loops)
    repair_loops(entries, origin_by_index);
}

} // namespace preplus
