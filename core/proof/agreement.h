// The commonest goal of a proof: that a variable has one value on both sides.
//
// It needs no terms.  It passes every step that leaves the variable alone, as liveness
// does, and ends in a step that is unchanged, whose own operands must agree anyway.  A
// variable that no changed step assigns therefore always agrees.

#ifndef PREPLUS_CORE_PROOF_AGREEMENT_H
#define PREPLUS_CORE_PROOF_AGREEMENT_H

#include "core/proof/execution.h"

namespace preplus::proof {

class Agreement {
public:
  struct Goal {
    StepId step;
    VariableId variable;
    // So many of its low bits.
    unsigned bits;
  };

  // Requires all that the unchanged steps read.
  explicit Agreement(Executor &executor);

  // GOAL must hold at the start of its step.
  void require(const Goal &goal);

  // Follows the goals back to the next changed step that assigns the variable, which
  // must then agree at its end.  Nothing, once all goals are settled.
  std::optional<Goal> next_assignment();

  // Whether either side may change, in STEP, anything that ID reads.
  bool changes(StepId step, TermId id) const;

  // For taking back an attempt.  All its goals must be later than the mark, and all
  // earlier ones either settled or not yet begun.
  std::size_t mark() const { return goals_.size(); }
  void roll_back(std::size_t mark);

private:
  struct Entry {
    Goal goal;
    std::uint8_t bytes_before;
  };

  struct Summary {
    // A range of assigned_, which is sorted; and a bit for each variable, modulo 64.
    std::uint32_t first;
    std::uint32_t last;
    std::uint64_t filter;
    bool has_effects;
  };

  void summarise(StepId step);
  void require_operands(StepId step);
  bool assigns(StepId step, VariableId variable) const;

  Executor &executor_;
  std::vector<Summary> summaries_;
  std::vector<VariableId> assigned_;
  std::vector<bool> may_differ_;
  // The bytes required, by variable and then step; empty until needed.
  std::vector<std::vector<std::uint8_t>> required_;
  // In the order of their arrival, and how far they have been followed.
  std::vector<Entry> goals_;
  std::size_t next_goal_ = 0;
  std::size_t next_way_ = 0;
  // For each variable, the last step in which a scan has met its assignment.
  std::vector<StepId> assigned_in_;
};

} // namespace preplus::proof

#endif
