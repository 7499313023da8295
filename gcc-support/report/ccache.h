// Keeps ccache from returning a stale object.
//
// ccache hashes the command, the profile and what the preprocessor reads.  It misses a
// plugin given by its short name, and the files that the plugin's arguments name.

#ifndef PREPLUS_GCC_SUPPORT_REPORT_CCACHE_H
#define PREPLUS_GCC_SUPPORT_REPORT_CCACHE_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// If ccache started this compiler, makes those files pass for included ones.
void declare_inputs_to_ccache(const char *plugin);

} // namespace preplus

#endif
