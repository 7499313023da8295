// The assignments that may move after register allocation.

#ifndef PREPLUS_RTL_PASSES_POST_RA_ASSIGNMENT_TABLE_H
#define PREPLUS_RTL_PASSES_POST_RA_ASSIGNMENT_TABLE_H

#include "rtl-passes/common/assignments.h"

namespace preplus {

// Whether either register serves wherever the other does, as far as constraints do
// not say.
bool interchangeable(const_rtx a, const_rtx b);

// Those that occur in a hot block.
AssignmentSet hot_assignments(const FunctionGraph &graph);

// The same without destinations: an entry stands for all assignments of one value to
// any register that can be given up, at most one to a block.
AssignmentSet hot_values(const FunctionGraph &graph);

// If INSN is the move a = b, the assignment b = a; otherwise no_id.
ExprId converse_of(rtx_insn *insn, const AssignmentSet &assignments);

} // namespace preplus

#endif
