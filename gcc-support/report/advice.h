// Says why the plugin will do nothing, where it would otherwise do so in silence.
//
// The messages are notes, so that they fail no build that has -Werror.

#ifndef PREPLUS_GCC_SUPPORT_REPORT_ADVICE_H
#define PREPLUS_GCC_SUPPORT_REPORT_ADVICE_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Whether the options of the function DECL let any pass run.  The published algorithms
// stand in for GCC's GCSE, and so obey -fno-gcse; most passes of `auto' are no GCSE.
bool options_allow_passes(tree decl);

// Looks at the options and the profile of the unit.  It belongs after GCC's "profile".
opt_pass *make_advice_pass(gcc::context *context);

// Called as the assembly starts.  Disarms the warning that the pass leaves in objects
// for a link-time optimisation that lacks the plugin.
void mark_plugin_present();

} // namespace preplus

#endif
