// Small programs with one assignment, x = f(a), to sink and then to run.

#ifndef PREPLUS_TESTSUITE_CORE_SUPPORT_SINKING_MODEL_H
#define PREPLUS_TESTSUITE_CORE_SUPPORT_SINKING_MODEL_H

#include "testsuite/core/support/notation.h"

namespace preplus::test {

struct SinkingModel {
  // Of the graph and the counts alone.  Block 0 is the entry.
  Problem program;
  // The statements of each block: s is the assignment, r reads x, x writes it, and a
  // writes its operand.
  std::map<BlockId, std::string> bodies;
  // Whether the assignment is x = f(x, a).
  bool is_update = false;

  // The assignment is number 0.
  Problem problem() const;

  // Whether, on every path however long, each read finds the same value after MOTION.
  bool is_preserved_by(const Motion &motion) const;
};

// For use within a property.
SinkingModel random_sinking_model();

} // namespace preplus::test

#endif
