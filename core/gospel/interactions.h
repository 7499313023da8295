// Derives from two specifications whether one can enable or disable the other.
//
// Each action can make certain facts about a program more or less true, and each
// condition is helped by more or less of certain facts, as in the paper's Table 2.  An
// interaction is possible where the two meet.  It is ruled out only where they do not.

#ifndef PREPLUS_CORE_GOSPEL_INTERACTIONS_H
#define PREPLUS_CORE_GOSPEL_INTERACTIONS_H

#include "core/gospel/specification.h"

namespace preplus::gospel {

struct Reason {
  Position action;
  // What the action can do, such as "delete a loop".
  std::string_view change;
  Position condition;
  // The action moves a fact one way, and the condition asks for one way.  Otherwise the
  // outcome depends on the program, or on how the engine keeps GIMPLE valid.
  bool is_direct;
};

// Each list starts with its most direct reason, and is empty if there can be none.
struct Interaction {
  std::vector<Reason> enables;
  std::vector<Reason> disables;
};

// What applying FIRST can do to the precondition of SECOND.
Interaction derive_interaction(const Specification &first, const Specification &second);

} // namespace preplus::gospel

#endif
