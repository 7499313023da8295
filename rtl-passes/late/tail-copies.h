// What the passes that copy code into a jump's place share.  They run once blocks are
// in their final order.

#ifndef PREPLUS_RTL_PASSES_LATE_TAIL_COPIES_H
#define PREPLUS_RTL_PASSES_LATE_TAIL_COPIES_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

constexpr int conditional_jump_bytes = 6;

// The size of BB's insns other than jumps, if they can be copied.
std::optional<int> copyable_bytes(basic_block bb);

// Whether BB ends in a two-way branch that does nothing else.
bool ends_in_branch(basic_block bb);

// The other edge out of such a block.
edge other_edge(edge e);

// The pattern of a branch that is taken when E is, or null if there can be none.
rtx branch_along(edge e);

// Copies all of BB but its jump, to follow AFTER.
void copy_body(basic_block bb, rtx_insn *after);

// Emits PATTERN after AFTER, as a branch to TARGET that stands for MODEL.
rtx_jump_insn *emit_branch(rtx pattern, rtx_insn *model, basic_block target,
                           profile_probability taken, rtx_insn *after);

void delete_barriers_after(rtx_insn *end_of_block);

} // namespace preplus

#endif
