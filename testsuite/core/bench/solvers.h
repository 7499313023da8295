// The solvers that the benchmark compares.

#ifndef PREPLUS_TESTSUITE_CORE_BENCH_SOLVERS_H
#define PREPLUS_TESTSUITE_CORE_BENCH_SOLVERS_H

#include <functional>

#include "testsuite/core/bench/networks.h"

namespace preplus::bench {

// Builds and solves each network of a family.  Returns the sum of the flows.
using Run = std::function<Weight()>;

struct Solver {
  const char *name;
  // Does what is not timed.  The family must outlive the result.
  Run (*prepare)(const Family &);
  // Whether ours is held to a target against it.
  bool rival;
};

// Ours is the first.
const std::vector<Solver> &solvers();

} // namespace preplus::bench

#endif
