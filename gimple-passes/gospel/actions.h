// Runs the ACTION of a specification at one point.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_ACTIONS_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_ACTIONS_H

#include "gimple-passes/gospel/evaluator.h"

namespace preplus::gospel {

// EVALUATOR has the point's names bound.  FILE and WHERE are for the error that ends
// the compile if an action would leave invalid GIMPLE.
void run_actions(Evaluator &evaluator, const std::string &file, location_t where);

} // namespace preplus::gospel

#endif
