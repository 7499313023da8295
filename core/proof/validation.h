// Translation validation: proves that one program does what another did.
//
// It knows of no transformation.  Run side by side, the two must have the same effects
// and take the same ways, on equal values, and the second must trap nowhere that the
// first would not.  Where the first leaves a value undefined, the second may have any.

#ifndef PREPLUS_CORE_PROOF_VALIDATION_H
#define PREPLUS_CORE_PROOF_VALIDATION_H

#include "core/proof/program.h"

namespace preplus::proof {

struct Finding {
  enum Kind {
    proved,
    // No answer.
    out_of_budget,
    missing_rule,
    // An obligation fails.
    other_flow,
    other_effect,
    other_choice,
    other_value,
    new_trap,
  };

  Kind kind = proved;
  // Where known: the block of the second program, and the variable that differs.
  BlockId block = no_id;
  VariableId variable = no_id;

  bool refutes() const { return kind >= other_flow; }
};

// The work that a proof of this size may take.
std::size_t budget_for(const Program &before, const Program &after);

// Is told, as a line of text, of each goal that fails.  Most are wrong guesses; those
// of a proof that fails end with its cause.
using Trace = std::function<void(const std::string &)>;

Finding validate(Terms &terms, const World &world, const Program &before,
                 const Program &after, std::size_t work, const Trace &trace = {});

} // namespace preplus::proof

#endif
