// The table of passes, and their registration with GCC.

#ifndef PREPLUS_PLUGIN_PIPELINE_H
#define PREPLUS_PLUGIN_PIPELINE_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// In running order.
std::vector<std::string> pass_names();

// Registers the passes that the settings ask for.
void register_pipeline(const char *plugin);

} // namespace preplus

#endif
