// Trial compilation: how `auto' chooses between GCC's way and an alternative.
//
// Choices come up in the order of the passes.  At each, a trial takes the alternative
// and compiles the function to its final code.  The alternative stays if that beats
// the best code so far, which at first is that of GCC's own choices.  Budgets are in
// units of work, never of time, so the output is reproducible.

#ifndef PREPLUS_GCC_SUPPORT_TRIALS_TRIALS_H
#define PREPLUS_GCC_SUPPORT_TRIALS_TRIALS_H

#include "gcc-support/cost/code-cost.h"

namespace preplus {

struct Alternative {
  const char *name;
  // The lowest `effort' that tries it.
  unsigned effort;
  // Whether it only sets one of GCC's options, and so has little for `stress' to test.
  bool is_option = false;
};

// What has been decided for the current function.
struct Verdict {
  std::size_t trials = 0;
  std::optional<CodeCost> stock;
  std::optional<CodeCost> best;
  // The names of the alternatives taken, joined by `+'.
  std::string winner;
  // The remarks to make.
  std::vector<std::string> wins;
  std::vector<std::string> refusals;
};
const Verdict &verdict();

// Whether the arguments allow ALTERNATIVE at all.
bool is_offered(const Alternative &alternative);

// Whether choose might return true, so that an estimate of the gain is worth making.
bool may_choose(const Alternative &alternative);

// Returns whether the caller should take ALTERNATIVE, which then counts as one
// transformation.  It gets a trial if EXPECTED_GAIN, in executed instructions, is
// worth compiling the function again.  One for `effort' 0 is taken there on trust.
// In the trial, this returns true, and every later call false.
bool choose(const Alternative &alternative, Weight expected_gain);

// The same, for an alternative that on average saves one instruction in SHARE.
bool choose_by_share(const Alternative &alternative, int share);

// Called after the last pass of each function.
void finish_trials();

} // namespace preplus

#endif
