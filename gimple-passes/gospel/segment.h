// Cuts, splices and copies parts of the flow graph that have one way in and one out.
//
// The edges at a segment's two ends are plain ones, into blocks without PHIs.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_SEGMENT_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_SEGMENT_H

#include "gimple-passes/gospel/variables.h"

namespace preplus::gospel {

struct Segment {
  basic_block first;
  basic_block last;
};

// None if there is another way in or out.
std::vector<basic_block> blocks_in(const Segment &segment);

void detach(const Segment &segment);
void attach(const Segment &segment, edge e);

// A block with no edges, which is next to NEIGHBOUR.
basic_block new_block(basic_block neighbour);

// Copies BLOCKS, which define no SSA name, with the edges among them.
std::unordered_map<basic_block, basic_block>
copy_blocks(const std::vector<basic_block> &blocks, Variables &variables);

// Removes the edge that BB's branch cannot take, if its condition is a truth value.
void fold_branch(basic_block bb);

} // namespace preplus::gospel

#endif
