// Makes a sunk assignment depend on the way that an earlier branch went.
//
// The passes before register allocation do not understand COND_EXEC, so it lasts only
// until lower().  That leaves a conditional move or, on a target with predicated
// instructions, a jump round the assignment for if-conversion to remove after
// allocation.

#ifndef PREPLUS_RTL_PASSES_RESOURCE_PREDICATION_H
#define PREPLUS_RTL_PASSES_RESOURCE_PREDICATION_H

#include "rtl-passes/common/assignments.h"

#include "core/resource/resource-motion.h"

namespace preplus {

class Predicator {
public:
  // Requires up-to-date liveness.
  PredicationTerms terms(const FunctionGraph &graph, const Assignment &assignment,
                         const Predicate &predicate) const;
  // INSN assigns DEST, and terms() has agreed.  Returns how it will run, for a remark.
  const char *predicate(rtx_insn *insn, rtx dest, edge guard);

  // These are called once the insns are in their blocks: after each round, and last.
  void confine_operands();
  void lower();

private:
  // A branch, and whether it must have jumped.  Unlike an edge, it survives a split.
  using Guard = std::pair<basic_block, bool>;

  struct Predicated {
    rtx dest;
    // The real one.  The COND_EXEC has the assignment alone, since data flow would take
    // a conditional clobber of the flags to read them.
    rtx pattern;
    Guard guard;
    profile_probability probability;
  };

  static Guard guard_of(edge e) { return {e->src, e == BRANCH_EDGE(e->src)}; }
  bool is_confined(const_rtx reg, Guard guard) const;
  bool is_read_only_under(const_rtx reg, Guard guard) const;
  rtx saved_condition(basic_block branch);
  rtx strip_predicate(rtx_insn *insn) const;
  bool lower_to_conditional_move(rtx_insn *insn);
  void lower_to_branch(rtx_insn *first);

  // By branch: the condition for its jump, on copies of its operands.
  std::unordered_map<basic_block, rtx> conditions_;
  std::unordered_map<const rtx_insn *, Predicated> predicated_;
  // Those of this round.
  std::vector<rtx_insn *> recent_;
  // By register: the guard without which its value does not matter.
  std::unordered_map<unsigned, Guard> confined_;
};

} // namespace preplus

#endif
