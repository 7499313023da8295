// The alternatives that are just one of GCC's options, changed for one function.

#ifndef PREPLUS_GCC_SUPPORT_TRIALS_OPTION_TRIALS_H
#define PREPLUS_GCC_SUPPORT_TRIALS_OPTION_TRIALS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Whether an alternative may come up ahead of PASS.
bool has_options_for(const opt_pass *pass);

// Called ahead of such a pass.  Returns whether an option has changed, and so perhaps
// the pass's gate.  An option that the user gave is left alone.
bool choose_options_for(const opt_pass *pass);

// Called after the last pass of each function.
void restore_options();

} // namespace preplus

#endif
