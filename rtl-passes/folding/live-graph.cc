#include "rtl-passes/folding/live-graph.h"

namespace preplus {

namespace {

// A register that no insn within this distance mentions passes for live.
constexpr int max_scan = 256;

bool reads(rtx_insn *insn, unsigned regno) {
  df_ref use;
  FOR_EACH_INSN_USE (use, insn)
    if (DF_REF_REGNO(use) == regno)
      return true;
  return false;
}

bool overwrites(rtx_insn *insn, unsigned regno) {
  df_ref def;
  FOR_EACH_INSN_DEF (def, insn)
    if (DF_REF_REGNO(def) == regno &&
        !DF_REF_FLAGS_IS_SET(def, DF_REF_PARTIAL | DF_REF_CONDITIONAL))
      return true;
  return false;
}

} // namespace

LiveGraph::LiveGraph() {
  const FunctionGraph graph;
  basic_block bb;
  FOR_ALL_BB_FN (bb, cfun) {
    block_count_[bb] = graph.count(bb);
    for (edge e : bb->succs)
      edge_count_[e] = graph.count(graph.id_of(e));
  }
  for (const BlockId b : graph.flow().order())
    if (b >= NUM_FIXED_BLOCKS && FunctionGraph::gcc_block(b))
      blocks_.push_back(FunctionGraph::gcc_block(b));
}

bitmap LiveGraph::live_into(basic_block bb) {
  const auto [entry, is_new] = live_into_.try_emplace(bb);
  if (is_new)
    bitmap_copy(entry->second, DF_LR_IN(bb));
  return entry->second;
}

bool LiveGraph::is_live_into(basic_block bb, unsigned regno) {
  return bitmap_bit_p(live_into(bb), regno);
}

void LiveGraph::set_live_into(basic_block bb, unsigned regno, bool live) {
  if (live)
    bitmap_set_bit(live_into(bb), regno);
  else
    bitmap_clear_bit(live_into(bb), regno);
}

bool LiveGraph::is_live_out_of(basic_block bb, unsigned regno) {
  return std::any_of(begin(bb->succs), end(bb->succs),
                     [&](edge e) { return is_live_into(e->dest, regno); });
}

bool LiveGraph::is_live_before(rtx_insn *insn, unsigned regno) {
  basic_block bb = BLOCK_FOR_INSN(insn);
  for (int scanned = 0; insn != NEXT_INSN(BB_END(bb)); insn = NEXT_INSN(insn)) {
    if (!NONDEBUG_INSN_P(insn))
      continue;
    if (reads(insn, regno) || ++scanned == max_scan)
      return true;
    if (overwrites(insn, regno))
      return false;
  }
  return is_live_out_of(bb, regno);
}

bool LiveGraph::is_live_after(rtx_insn *insn, unsigned regno) {
  basic_block bb = BLOCK_FOR_INSN(insn);
  return insn == BB_END(bb) ? is_live_out_of(bb, regno)
                            : is_live_before(NEXT_INSN(insn), regno);
}

basic_block LiveGraph::block_entered_by(edge e) {
  if (single_pred_p(e->dest))
    return e->dest;
  const Count times = count(e);
  bitmap live = live_into(e->dest);
  basic_block bb = split_edge(e);
  block_count_[bb] = times;
  edge_count_[single_pred_edge(bb)] = edge_count_[single_succ_edge(bb)] = times;
  bitmap_copy(live_into_[bb], live);
  return bb;
}

} // namespace preplus
