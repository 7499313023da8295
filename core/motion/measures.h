// What a motion achieves, in the terms of Xue and Cai's section 6.

#ifndef PREPLUS_CORE_MOTION_MEASURES_H
#define PREPLUS_CORE_MOTION_MEASURES_H

#include "core/motion/live-range.h"

namespace preplus {

// The counts of the computations that MOTION deletes, and of those that it inserts.
Weight evaluations_deleted(const Problem &problem, const Motion &motion);
Weight evaluations_inserted(const Problem &problem, const Motion &motion);
inline Weight evaluations_saved(const Problem &problem, const Motion &motion) {
  return evaluations_deleted(problem, motion) - evaluations_inserted(problem, motion);
}

// The evaluations that are redundant on every path.
Weight fully_redundant(const Problem &problem);

// Totals over the regions copied.
struct CopyMeasures {
  std::size_t regions = 0;
  std::size_t blocks = 0;
  std::size_t size = 0;
  // Evaluations that are redundant on every path only thanks to the copies.
  Weight made_full = 0;
};

// Totals over motions.
struct Measures {
  std::size_t motions = 0;
  std::size_t insertions = 0;
  std::size_t deletions = 0;
  std::size_t saves = 0;
  std::size_t predicated = 0;
  // Evaluations removed that were redundant on every path; and all others, less
  // those inserted.
  Weight full_removed = 0;
  Weight nonfull_removed = 0;
  // The blocks that a temporary is live into.
  std::size_t lifetime_blocks = 0;

  Weight removed() const { return full_removed + nonfull_removed; }
};

class Meter {
public:
  explicit Meter(const Problem &problem)
      : problem_(problem), available_(availability(problem)), range_(problem) {}

  void add(const Motion &motion, Measures &totals);

private:
  const Problem &problem_;
  BitMatrix available_;
  LiveRange range_;
};

} // namespace preplus

#endif
