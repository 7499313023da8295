// What a pass says for itself: how it finds candidates, what is safe, and how it
// rewrites.  The rest it gets from the driver and from PassRun; see "Adding a pass" in
// docs/architecture.md.

#ifndef PREPLUS_GCC_SUPPORT_PASS_PASS_H
#define PREPLUS_GCC_SUPPORT_PASS_PASS_H

#include "gcc-support/pass/pass-run.h"

namespace preplus {

enum class Outcome { unchanged, changed, undone };

// One object serves one function.
class Pass {
public:
  virtual ~Pass() = default;

  // Whether it has anything to offer with this target and these arguments.
  virtual bool is_wanted() const { return true; }

  // Why it must leave the current function alone, though other passes need not; or
  // null.
  virtual const char *obstacle() const { return nullptr; }

  // For a pass that is a candidate of a trial: whether it is to run.  It may analyse
  // the function, but changes nothing that runs.
  virtual bool is_chosen() { return true; }

  // Asks RUN to admit each change before making it.
  virtual void run(PassRun &run) = 0;

  // The place for GCC's own clean-ups, once it is settled whether the changes stand.
  virtual void finish(Outcome) {}
};

} // namespace preplus

#endif
