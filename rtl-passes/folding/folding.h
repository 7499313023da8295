// Deletes work that a neighbouring insn can do for nothing: arithmetic that fits the
// addresses that use it, and a copy that is needless a few insns later.
//
// GCC's combiner folds an insn only into its one use in the same block, and its
// forward propagation keeps any address that is cheaper without the fold.

#ifndef PREPLUS_RTL_PASSES_FOLDING_FOLDING_H
#define PREPLUS_RTL_PASSES_FOLDING_FOLDING_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// It belongs after the combiner, and before blocks are partitioned.
std::unique_ptr<Pass> make_folding_pass();

} // namespace preplus

#endif
