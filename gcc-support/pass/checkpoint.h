// What the driver needs of a validator.

#ifndef PREPLUS_GCC_SUPPORT_PASS_CHECKPOINT_H
#define PREPLUS_GCC_SUPPORT_PASS_CHECKPOINT_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

struct Proof {
  enum Result { proved, unproved, refuted };

  Result result = proved;
  // What stopped it.
  std::string reason = {};
};

// The current function, as it was before a pass changed it.
class Checkpoint {
public:
  virtual ~Checkpoint() = default;

  // Whether the function still does what it did.
  virtual Proof compare() const = 0;

  // Makes it what it was.  Nothing else may be called afterwards.
  virtual void restore() = 0;

  // For `sabotage': damages the function near a change.  Returns how, or null if it
  // could not.
  virtual const char *damage(unsigned seed) const = 0;
};

using MakeCheckpoint = std::unique_ptr<Checkpoint> (*)();

} // namespace preplus

#endif
