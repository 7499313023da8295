// The ways to copy a CMP region or a part of it, and what each would save: Bodík, Gupta
// and Soffa, sections 3.1 and 3.3.

#ifndef PREPLUS_CORE_CMP_PEELING_H
#define PREPLUS_CORE_CMP_PEELING_H

#include "core/cmp/cmp-regions.h"
#include "core/graph/duplication.h"

namespace preplus {

struct Peel {
  Duplication duplication;
  // Evaluations that motion saves afterwards, and could not save without speculation.
  double benefit = 0;
};

class Peeler {
public:
  // EPSILON bounds the error of frequency analysis.
  Peeler(const Problem &problem, const CopyRules &rules, double epsilon);

  // Gives a copy to the paths from REGION's MUST entries to its MUST exits whose edges
  // all ran at least LEAST times.  With 0 that is the whole region, as far as the rules
  // allow.  There may be no such path.
  Peel must_paths(const CmpRegion &region, Count least);

  // Gives a copy to the likeliest path from the hottest NO entry, so that what leaves
  // the region early no longer pays for speculation in the rest.  Returns one peel for
  // each length of the path after which speculation saves something.
  std::vector<Peel> no_paths(const CmpRegion &region);

  std::size_t work() const { return frequency_.work(); }

private:
  bool can_enter_copy(EdgeId e) const;
  double flow_in_copy(const Duplication &duplication,
                      Span<FrequencyAnalysis::Term> flows, double epsilon);
  double rem(const CmpRegion &region, const Duplication &duplication);
  double speculation_after(const CmpRegion &region, const Duplication &duplication);

  const Problem &problem_;
  const CopyRules &rules_;
  double epsilon_;
  FrequencyAnalysis frequency_;
  IdSet inner_;
  IdSet reached_;
  IdSet copied_;
};

} // namespace preplus

#endif
