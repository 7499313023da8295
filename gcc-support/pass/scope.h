// Which functions the passes may touch.

#ifndef PREPLUS_GCC_SUPPORT_PASS_SCOPE_H
#define PREPLUS_GCC_SUPPORT_PASS_SCOPE_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

struct Exclusion {
  const char *reason;
  // Whether the function is one of the many that have nothing to gain.
  bool is_routine = false;
};

// Why nothing may move in the current function, whatever asks for it.
std::optional<Exclusion> safety_exclusion();

// Why the algorithm that `algo' names leaves the current function to GCC.
std::optional<Exclusion> algorithm_exclusion();

// Makes the remark, once for each function.  It must be called from within a pass.
void report_exclusion(const Exclusion &exclusion);

} // namespace preplus

#endif
