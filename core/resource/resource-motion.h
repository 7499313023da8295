// Resource-sensitive, profile-directed hoisting and sinking (Gupta, Berson and Fang,
// MICRO 1997): code moves only to where a functional unit would otherwise be idle.

#ifndef PREPLUS_CORE_RESOURCE_RESOURCE_MOTION_H
#define PREPLUS_CORE_RESOURCE_RESOURCE_MOTION_H

#include "core/motion/cut-network.h"
#include "core/paths/path-sets.h"

namespace preplus {

// The functional units on each edge.
class Units {
public:
  virtual ~Units() = default;
  virtual bool is_free(ExprId expr, EdgeId edge) = 0;
  // Uses up the slot.  Returns whether there still was one.
  virtual bool claim(ExprId expr, EdgeId edge) = 0;
};

// What the target asks for a predicated assignment.
struct PredicationTerms {
  // Why it cannot be had, or null.
  const char *refusal = nullptr;
  // The instructions that it runs besides the assignment, times their counts.
  Weight overhead = 0;
};
using Predication = std::function<PredicationTerms(ExprId, const Predicate &)>;

// PATHS belongs to the problem's graph.  Without it, no path is lengthened.
Plan resource_sensitive_hoisting(const Problem &problem, Span<ExprId> exprs,
                                 const PathSets *paths, Units &units, NetworkLog &log);

// An assignment that passes a join gets a predicate only if it does not hold on the
// other paths.
Plan resource_sensitive_sinking(const Problem &problem, Span<ExprId> exprs,
                                const PathSets *paths, Units &units,
                                const Predication &predication, NetworkLog &log);

} // namespace preplus

#endif
