// The pass that runs the specifications of `gospel='.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_PASS_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_PASS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus::gospel {

// Does nothing unless the settings have a specification.
void register_pass(const char *plugin);

} // namespace preplus::gospel

#endif
