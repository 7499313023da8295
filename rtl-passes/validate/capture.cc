#include "rtl-passes/validate/capture.h"

namespace preplus::validate {

namespace {

void add_label(const_rtx reference, std::vector<BlockId> &successors) {
  // The label of a table starts no block.
  if (basic_block bb = BLOCK_FOR_INSN(label_ref_label(reference)))
    successors.push_back(bb->index);
}

void add_targets(const rtx_insn *jump, std::vector<BlockId> &successors) {
  rtx_insn *table_label = nullptr;
  rtx_jump_table_data *table = nullptr;
  tablejump_p(jump, &table_label, &table);
  const auto add_from = [&](const_rtx x) {
    subrtx_iterator::array_type array;
    FOR_EACH_SUBRTX (iter, array, x, ALL)
      if (ANY_RETURN_P(*iter))
        successors.push_back(EXIT_BLOCK);
      else if (GET_CODE(*iter) == LABEL_REF && label_ref_label(*iter) != table_label)
        add_label(*iter, successors);
  };
  // Each output of an asm repeats its labels.
  const_rtx assembly = extract_asm_operands(PATTERN(jump));
  add_from(assembly ? assembly : PATTERN(jump));
  if (table)
    for (int i = 0; i < GET_NUM_ELEM(table->get_labels()); ++i)
      add_label(RTVEC_ELT(table->get_labels(), i), successors);
}

std::vector<BlockId> successors_of(basic_block bb) {
  std::vector<BlockId> successors;
  successors.reserve(EDGE_COUNT(bb->succs));
  if (bb->index >= NUM_FIXED_BLOCKS && JUMP_P(BB_END(bb)))
    add_targets(BB_END(bb), successors);
  if (edge e = find_fallthru_edge(bb->succs))
    successors.push_back(e->dest->index);
  // A branch to the next block has one edge for both its ways.
  else if (successors.size() == 1 && any_condjump_p(BB_END(bb)))
    successors.push_back(successors[0]);
  const std::size_t named = successors.size();
  for (edge e : bb->succs)
    if (e->flags & EDGE_COMPLEX & ~EDGE_PRESERVE)
      successors.push_back(e->dest->index);
  std::sort(successors.begin() + static_cast<std::ptrdiff_t>(named), successors.end());
  return successors;
}

// A later round may copy a copy, or a block that an earlier one put on an edge.
basic_block origin_of(basic_block bb) {
  while (original_copy_tables_initialized_p() && get_bb_original(bb) &&
         get_bb_original(bb)->index < bb->index)
    bb = get_bb_original(bb);
  return bb;
}

} // namespace

Capture capture(const Snapshot *snapshot) {
  // Earlier passes leave entries under indices that new blocks will get.
  if (snapshot && original_copy_tables_initialized_p())
    reset_original_copy_tables();
  Capture result;
  result.blocks.resize(last_basic_block_for_fn(cfun));
  result.next_uid = get_max_uid();
  REG_SET_TO_HARD_REG_SET(result.live_out, df->exit_block_uses);
  basic_block bb;
  FOR_ALL_BB_FN (bb, cfun) {
    CapturedBlock &block = result.blocks[bb->index];
    block.first = result.insns.size();
    rtx_insn *insn;
    if (bb->index >= NUM_FIXED_BLOCKS)
      FOR_BB_INSNS (bb, insn) {
        if (!NONDEBUG_INSN_P(insn))
          continue;
        rtx usage = CALL_P(insn) ? CALL_INSN_FUNCTION_USAGE(insn) : NULL_RTX;
        result.insns.push_back({insn,
                                snapshot ? snapshot->pattern_of(insn) : PATTERN(insn),
                                snapshot && usage ? snapshot->usage_of(insn) : usage,
                                insn_could_throw_p(insn)});
      }
    block.last = result.insns.size();
    block.successors = successors_of(bb);
    block.is_landing_pad = bb_has_eh_pred(bb);
    block.origin = (snapshot ? bb : origin_of(bb))->index;
  }
  return result;
}

} // namespace preplus::validate
