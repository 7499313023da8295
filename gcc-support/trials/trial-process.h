// A copy of the compiler that goes on with the current function, reports what the
// final code costs, and ends without a trace.

#ifndef PREPLUS_GCC_SUPPORT_TRIALS_TRIAL_PROCESS_H
#define PREPLUS_GCC_SUPPORT_TRIALS_TRIAL_PROCESS_H

#include "gcc-support/cost/code-cost.h"

namespace preplus {

struct TrialOutcome {
  std::optional<CodeCost> cost;
  // Why there is no cost.
  std::string failure;
};

// Returns twice, like fork: at once in the trial, where in_trial() is then true; and in
// the compiler once the trial has ended.
TrialOutcome run_trial();

bool in_trial();

// Ends the trial.  Without a COST, it has failed.
[[noreturn]] void end_trial(const std::optional<CodeCost> &cost);

} // namespace preplus

#endif
