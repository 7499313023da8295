// The plugin's lines in -ftime-report, which GCC lists as "Client items".

#ifndef PREPLUS_GCC_SUPPORT_REPORT_TIMERS_H
#define PREPLUS_GCC_SUPPORT_REPORT_TIMERS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Bills the time of its life to NAME, but for that of timers which start within it.
class PassTimer {
public:
  explicit PassTimer(const char *name);
  ~PassTimer();
  PassTimer(const PassTimer &) = delete;
  PassTimer &operator=(const PassTimer &) = delete;
};

// Adds NAME to the report, even if it takes no time.  Each name must be declared before
// the first function is compiled: GCC's table moves as it grows, which a running timer
// would not survive.
void declare_timer(const char *name);

} // namespace preplus

#endif
