// Makes a sunk assignment depend on the way that an earlier branch went.
//
// The passes before register allocation do not understand COND_EXEC, so it lasts only
// until lower().  That leaves a conditional move or, on a target with predicated
// instructions, a jump round the assignment for if-conversion to remove after
// allocation.

#ifndef PREPLUS_RTL_PASSES_PREDICATION_H
#define PREPLUS_RTL_PASSES_PREDICATION_H

#include "rtl-passes/sinking-problem.h"

#include "core/resource-motion.h"

namespace preplus {

// Requires up-to-date liveness.
PredicationTerms predication_terms(const FunctionGraph &graph,
                                   const Sinkable &assignment,
                                   const Predicate &predicate);

// How this target does it, for a remark.
const char *predication_method();

class Predicator {
public:
  // INSN assigns DEST.  predication_terms must have agreed.
  void predicate(rtx_insn *insn, rtx dest, edge guard);
  // Called once the insns are in their blocks.
  void lower();

private:
  struct Predicated {
    rtx dest;
    profile_probability probability;
  };

  rtx saved_condition(basic_block branch);
  bool lower_to_conditional_move(rtx_insn *insn);
  void lower_to_branch(rtx_insn *first);

  // By jump: the condition for taking it, on copies of its operands.
  std::unordered_map<const rtx_insn *, rtx> conditions_;
  std::unordered_map<const rtx_insn *, Predicated> predicated_;
};

} // namespace preplus

#endif
