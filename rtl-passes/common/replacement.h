// What runs in place of GCC's "rtl pre" in the current function: hoisting, sinking, or
// one after the other.

#ifndef PREPLUS_RTL_PASSES_COMMON_REPLACEMENT_H
#define PREPLUS_RTL_PASSES_COMMON_REPLACEMENT_H

#include "gcc-support/base/settings.h"
#include "gcc-support/profile/hot-paths.h"

namespace preplus {

struct Replacement {
  Algorithm algorithm;
  // Of the flow graph as it was before either.
  HotPaths hot_paths = {};
  bool has_changed_code = false;
  // The insns that they made.
  int first_uid = get_max_uid();
  int end_uid = 0;
};

// Nothing, if GCC's own pass is to run.
inline std::optional<Replacement> &replacement() {
  static std::optional<Replacement> current;
  return current;
}

// Called after the last of them.  It does what GCC's pass would after a change.
void finish_replacement();

// Called once.  From then on, GCC does not make a rare block unconditional if they have
// put code there, which would bring that code back to the hot path.
void keep_placements_from_if_conversion();

} // namespace preplus

#endif
