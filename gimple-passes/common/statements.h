// What a GIMPLE statement does, as far as moving code is concerned, and small edits.

#ifndef PREPLUS_GIMPLE_PASSES_COMMON_STATEMENTS_H
#define PREPLUS_GIMPLE_PASSES_COMMON_STATEMENTS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Whether X is an SSA name that may live longer, or an invariant that may appear in
// new places.  The address of a local may not: where it appears decides which
// variables share a stack slot.
bool is_free_operand(tree x);

// Whether STMT sets an SSA name from free operands, by arithmetic or by a load, and
// does nothing else.  It may still trap.
bool is_movable(gimple *stmt);

// Whether arithmetic may trap or raise a flag.  SECOND is null if it is not constant.
bool arithmetic_may_trap(tree_code code, tree result_type, tree operand_type,
                         tree second);

// Whether STMT may end the path, unmap memory or synchronise with another thread.
bool interrupts(gimple *stmt);

// Calls VISIT with each statement of BB but for PHIs and debug statements.
template <typename Visit> void for_each_statement(basic_block bb, Visit visit) {
  for (auto at = gsi_start_nondebug_bb(bb); !gsi_end_p(at); gsi_next_nondebug(&at))
    visit(gsi_stmt(at));
}

// The entry block for a parameter.
basic_block block_defining(tree name);

// The statements that read NAME, but for debug statements; once for each read.
std::vector<gimple *> uses_of(tree name);

// ROOT, and the statements that serve it alone and that ELIGIBLE accepts.  A statement
// comes before those that it reads.
std::vector<gimple *> chain_of(gimple *root,
                               const std::function<bool(gimple *)> &eligible);

// Whether code can go on E, perhaps once it is split.
bool takes_insertion(edge e);

// Splits edges so that no insertion needs a new block.  GCC's next cleanup of the
// graph removes the blocks that stay empty.
void prepare_edges();

// Puts CODE on a prepared edge.
void insert_on_edge(edge e, gimple_seq code);

// Makes every use of OLD read the SSA name REPLACEMENT.
void replace_name(tree old, tree replacement);

// Removes an assignment, a store or a PHI.
void remove_statement(gimple *stmt);

// An operand or a reference, as in GCC's dumps.
std::string spell(tree x);
// The same for the right-hand side of an assignment.
std::string spell_value(gimple *assignment);

} // namespace preplus

#endif
