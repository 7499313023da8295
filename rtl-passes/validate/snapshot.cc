#include "rtl-passes/validate/snapshot.h"

namespace preplus::validate {

namespace {

// Data flow makes the notes on liveness anew for whoever needs them.
rtx copy_notes(const_rtx notes) {
  rtx copies = NULL_RTX;
  rtx *end = &copies;
  for (; notes; notes = XEXP(notes, 1)) {
    const reg_note kind = REG_NOTE_KIND(notes);
    if (kind == REG_DEAD || kind == REG_UNUSED)
      continue;
    *end = shallow_copy_rtx(notes);
    if (kind == REG_EQUAL || kind == REG_EQUIV)
      XEXP(*end, 0) = copy_rtx(XEXP(notes, 0));
    end = &XEXP(*end, 1);
    *end = NULL_RTX;
  }
  return copies;
}

// The loops that are left keep what is known of them, and the others are found afresh.
void rediscover_loops() {
  for (class loop *each : loops_list(cfun, 0))
    if (each->header && (each->header->index >= last_basic_block_for_fn(cfun) ||
                         BASIC_BLOCK_FOR_FN(cfun, each->header->index) != each->header))
      mark_loop_for_removal(each);
  loops_state_set(LOOPS_NEED_FIXUP);
  calculate_dominance_info(CDI_DOMINATORS);
  fix_loop_structure(nullptr);
  free_dominance_info(CDI_DOMINATORS);
}

} // namespace

Snapshot::Snapshot() : by_uid_(get_max_uid(), -1) {
  save_chain(first_);
  blocks_.reserve(n_basic_blocks_for_fn(cfun));
  edges_.reserve(n_edges_for_fn(cfun));
  basic_block bb;
  FOR_ALL_BB_FN (bb, cfun) {
    const bool has_insns = bb->index >= NUM_FIXED_BLOCKS;
    blocks_.push_back({bb, *bb, has_insns ? *bb->il.x.rtl : rtl_bb_info()});
    if (has_insns) {
      save_chain(BB_HEADER(bb));
      save_chain(BB_FOOTER(bb));
    }
    for (edge e : bb->succs)
      edges_.push_back({e->src, e->dest, e->flags, e->probability, e->goto_locus});
  }
  for (unsigned regno = 0; regno < FIRST_PSEUDO_REGISTER; ++regno)
    if (df_regs_ever_live_p(regno))
      SET_HARD_REG_BIT(ever_live_, regno);
}

void Snapshot::save_chain(rtx_insn *first) {
  for (rtx_insn *insn = first; insn; insn = NEXT_INSN(insn)) {
    const auto *node = reinterpret_cast<const unsigned char *>(insn);
    const std::uint32_t size = RTX_CODE_SIZE(GET_CODE(insn));
    by_uid_[INSN_UID(insn)] = static_cast<int>(insns_.size());
    insns_.push_back(
        {insn, static_cast<std::uint32_t>(bytes_.size()), size,
         INSN_P(insn) || JUMP_TABLE_DATA_P(insn) ? copy_insn(PATTERN(insn)) : NULL_RTX,
         INSN_P(insn) ? copy_notes(REG_NOTES(insn)) : NULL_RTX,
         CALL_P(insn) && CALL_INSN_FUNCTION_USAGE(insn)
             ? copy_rtx(CALL_INSN_FUNCTION_USAGE(insn))
             : NULL_RTX});
    bytes_.insert(bytes_.end(), node, node + size);
  }
}

const Snapshot::SavedInsn *Snapshot::saved(const rtx_insn *insn) const {
  const std::size_t uid = INSN_UID(insn);
  return uid < by_uid_.size() && by_uid_[uid] >= 0 ? &insns_[by_uid_[uid]] : nullptr;
}

rtx Snapshot::pattern_of(const rtx_insn *insn) const {
  return saved(insn) ? saved(insn)->pattern : NULL_RTX;
}

rtx Snapshot::usage_of(const rtx_insn *insn) const {
  return saved(insn) ? saved(insn)->usage : NULL_RTX;
}

// GCC frees no insn and no block within a pass, so the old ones are all still there.
void Snapshot::restore_insns() const {
  for (const SavedInsn &each : insns_) {
    memcpy(static_cast<void *>(each.insn), &bytes_[each.offset], each.size);
    if (each.pattern)
      PATTERN(each.insn) = each.pattern;
    if (INSN_P(each.insn))
      REG_NOTES(each.insn) = each.notes;
    if (CALL_P(each.insn))
      CALL_INSN_FUNCTION_USAGE(each.insn) = each.usage;
  }
  set_first_insn(first_);
  set_last_insn(last_);
}

void Snapshot::restore_graph() const {
  // A block's old loop may have been freed, but its present one has not.
  std::vector<class loop *> loops;
  loops.reserve(blocks_.size());
  for (const SavedBlock &each : blocks_)
    loops.push_back(current_loops && !each.bb->loop_father ? current_loops->tree_root
                                                           : each.bb->loop_father);
  for (int index = 0; index < last_basic_block_for_fn(cfun); ++index)
    SET_BASIC_BLOCK_FOR_FN(cfun, index, nullptr);
  for (std::size_t i = 0; i < blocks_.size(); ++i) {
    basic_block bb = blocks_[i].bb;
    *bb = blocks_[i].contents;
    bb->preds = bb->succs = nullptr;
    bb->loop_father = loops[i];
    if (bb->index >= NUM_FIXED_BLOCKS)
      *bb->il.x.rtl = blocks_[i].ends;
    SET_BASIC_BLOCK_FOR_FN(cfun, bb->index, bb);
  }
  n_basic_blocks_for_fn(cfun) = static_cast<int>(blocks_.size());
  last_basic_block_for_fn(cfun) = block_indices_;
  n_edges_for_fn(cfun) = 0;
  for (const SavedEdge &each : edges_) {
    edge e = unchecked_make_edge(each.source, each.target, each.flags);
    e->probability = each.probability;
    e->goto_locus = each.locus;
  }
}

void Snapshot::restore() {
  free_dominance_info(CDI_DOMINATORS);
  free_dominance_info(CDI_POST_DOMINATORS);
  df_finish_pass(false);
  basic_block bb;
  rtx_insn *insn;
  FOR_EACH_BB_FN (bb, cfun) {
    FOR_BB_INSNS (bb, insn)
      if (INSN_P(insn))
        df_insn_delete(insn);
    if (bb->index >= block_indices_)
      df_bb_delete(bb->index);
  }

  restore_insns();
  restore_graph();
  if (current_loops)
    rediscover_loops();

  for (unsigned regno = 0; regno < FIRST_PSEUDO_REGISTER; ++regno)
    df_set_regs_ever_live(regno, TEST_HARD_REG_BIT(ever_live_, regno));
  df_scan_alloc(nullptr);
  df_scan_blocks();
  FOR_ALL_BB_FN (bb, cfun)
    df_set_bb_dirty(bb);
}

} // namespace preplus::validate
