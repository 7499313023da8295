// Insns that compute a register, as both hoisting and sinking see them.

#ifndef PREPLUS_RTL_PASSES_COMMON_COMPUTATIONS_H
#define PREPLUS_RTL_PASSES_COMMON_COMPUTATIONS_H

#include "gcc-support/profile/function-graph.h"
#include "rtl-passes/common/movable.h"

namespace preplus {

inline bool is_number(const_rtx x) {
  return CONST_SCALAR_INT_P(x) || CONST_DOUBLE_P(x) || CONST_FIXED_P(x) ||
         GET_CODE(x) == CONST_VECTOR;
}

// The one SET of INSN that matters, if all else in it is a clobbered register or a
// result that nothing reads, like the remainder of a division.
rtx sole_result(const rtx_insn *insn);

// Whether the operands of X can be read elsewhere in the function.  Stretching the
// life of a hard register could leave the allocator without a solution.
bool has_movable_operands(const_rtx x);

// A pattern for another place, which computes what SET of INSN does, into RESULT.
rtx copy_computation(const rtx_insn *insn, const_rtx set, rtx result);

// Calls EMIT, and returns the insns that it emitted.
template <typename Emit> rtx_insn *sequence_of(Emit emit) {
  start_sequence();
  emit();
  rtx_insn *sequence = get_insns();
  end_sequence();
  return sequence;
}

// For each expression, the insn that its insertions copy.
using Models = std::function<rtx_insn *(ExprId)>;

// Bars each expression from the edges that cannot take a copy of its model.  Requires
// up-to-date liveness.
void bar_unfit_edges(const FunctionGraph &graph, Problem &problem, const Models &model);

} // namespace preplus

#endif
