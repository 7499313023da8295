// Warnings such as -Wmaybe-uninitialized and -Warray-bounds come from the optimisers,
// and a newly inlined body often brings false ones.  They must not stop a build that
// has -Werror and passes under stock GCC, and cannot be told from the old ones.

#ifndef PREPLUS_GIMPLE_PASSES_INLINING_LATE_WARNINGS_H
#define PREPLUS_GIMPLE_PASSES_INLINING_LATE_WARNINGS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// From inlining to expansion, the function DECL gets no warning.
void hide_late_warnings_of(tree decl);

// Called once, as the plugin loads.
void start_hiding_late_warnings(const char *plugin);

} // namespace preplus

#endif
