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
};

// Nothing, if GCC's own pass is to run.
inline std::optional<Replacement> &replacement() {
  static std::optional<Replacement> current;
  return current;
}

// Called after the last of them.  It does what GCC's pass would after a change.
inline void finish_replacement() {
  if (!replacement() || !replacement()->has_changed_code)
    return;
  flag_rerun_cse_after_global_opts = 1;
  cleanup_cfg(0);
}

} // namespace preplus

#endif
