// Counts and liveness that stay current while a pass moves insns and splits edges.

#ifndef PREPLUS_RTL_PASSES_FOLDING_LIVE_GRAPH_H
#define PREPLUS_RTL_PASSES_FOLDING_LIVE_GRAPH_H

#include "gcc-support/profile/function-graph.h"

namespace preplus {

// GCC's liveness must be up to date when this is made.  Afterwards a register may be
// taken for live when it is not, but never the other way round.
class LiveGraph {
public:
  LiveGraph();

  // Those of the original graph, in reverse postorder.
  const std::vector<basic_block> &blocks() const { return blocks_; }
  Count count(basic_block bb) const { return block_count_.at(bb); }
  Count count(edge e) const { return edge_count_.at(e); }

  bool is_live_into(basic_block bb, unsigned regno);
  bool is_live_before(rtx_insn *insn, unsigned regno);
  bool is_live_after(rtx_insn *insn, unsigned regno);
  void set_live_into(basic_block bb, unsigned regno, bool live);

  // Returns a block that E alone enters, and splits E if there is none.
  basic_block block_entered_by(edge e);

private:
  bitmap live_into(basic_block bb);
  bool is_live_out_of(basic_block bb, unsigned regno);

  std::vector<basic_block> blocks_;
  std::unordered_map<basic_block, Count> block_count_;
  std::unordered_map<edge, Count> edge_count_;
  std::unordered_map<basic_block, auto_bitmap> live_into_;
};

} // namespace preplus

#endif
