// Keeps the promise that a change which cannot be proved is not made.

#ifndef PREPLUS_GCC_SUPPORT_PASS_GUARD_H
#define PREPLUS_GCC_SUPPORT_PASS_GUARD_H

#include "gcc-support/pass/checkpoint.h"
#include "gcc-support/pass/pass.h"

namespace preplus {

inline constexpr char validation_timer[] = "validate";

// Stands over one run of a pass.
class Guard {
public:
  // Without a VALIDATOR, every change stands.
  explicit Guard(MakeCheckpoint validator) : validator_(validator) {}

  void before_first_change();

  // Once RUN has ended: proves its changes, or else undoes them all and says why.
  Outcome judge(PassRun &run);

private:
  void sabotage(PassRun &run, unsigned seed) const;

  MakeCheckpoint validator_;
  std::unique_ptr<Checkpoint> checkpoint_;
};

} // namespace preplus

#endif
