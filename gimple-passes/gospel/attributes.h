// A GIMPLE statement as Gospel sees it: opr1 = opr2 opcode opr3.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_ATTRIBUTES_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_ATTRIBUTES_H

#include "gimple-passes/gospel/values.h"

namespace preplus::gospel {

// Gospel does not see labels, debug statements, hints, or the PHIs of memory.
bool is_visible(gimple *stmt);

inline bool is_phi(gimple *stmt) { return gimple_code(stmt) == GIMPLE_PHI; }

Opcode opcode_of(gimple *stmt);

// INDEX is 1 for opr1.
tree operand_of(gimple *stmt, unsigned index);

// What an assignment or a branch computes.  The tree shares the statement's operands.
tree rhs_of(gimple *stmt);

bool reads_memory(gimple *stmt);
inline bool writes_memory(gimple *stmt) { return gimple_vdef(stmt) != NULL_TREE; }

// Whether STMT may be seen from outside, or may not return.
bool is_observable(gimple *stmt);

// Whether STMT is tied to its place by more than its dependences.
bool has_effects(gimple *stmt);

// Whether STMT may run on a path that did not run it, if its overflow is defined.
bool is_speculable(gimple *stmt);

// Calls VISIT with each SSA name that STMT reads, or that it defines, until it is
// false.
bool each_name_used(gimple *stmt, const std::function<bool(tree)> &visit);
bool each_name_defined(gimple *stmt, const std::function<bool(tree)> &visit);

// Forgets the `restrict' that inlined functions brought to STMT, which holds within one
// call only.  That of the clique KEPT stays.
void drop_inlined_restrict(gimple *stmt, unsigned kept = 0);

} // namespace preplus::gospel

#endif
