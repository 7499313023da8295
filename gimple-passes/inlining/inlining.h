// Inlines the hot calls that GCC refused for their size alone.
//
// GCC limits the size of a callee, however often it is called.  Here the cost model
// weighs the work of the calls that go against the bytes that come.  This pass only
// decides: GCC's inliner copies the code, as for its own decisions.

#ifndef PREPLUS_GIMPLE_PASSES_INLINING_INLINING_H
#define PREPLUS_GIMPLE_PASSES_INLINING_INLINING_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// It belongs just after GCC's inliner has decided, while its summaries last.
std::unique_ptr<Pass> make_inlining_pass();

} // namespace preplus

#endif
