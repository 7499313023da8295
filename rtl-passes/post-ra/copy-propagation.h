// Global copy propagation between hard registers.

#ifndef PREPLUS_RTL_PASSES_POST_RA_COPY_PROPAGATION_H
#define PREPLUS_RTL_PASSES_POST_RA_COPY_PROPAGATION_H

#include "gcc-support/pass/pass-run.h"

namespace preplus {

// Makes the uses of each hot copy read its source, so that it becomes dead on the hot
// paths.  The copies themselves stay.  Returns whether anything changed.
bool propagate_hard_copies(PassRun &run);

} // namespace preplus

#endif
