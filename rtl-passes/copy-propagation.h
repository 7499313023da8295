// Copy propagation between rounds of PRE.
//
// A round leaves `r = t' where `r = a + b' stood, and `r * c' cannot move above that
// copy.  Once it reads `t * c', the next round can move it as far as `t' went.

#ifndef PREPLUS_RTL_PASSES_COPY_PROPAGATION_H
#define PREPLUS_RTL_PASSES_COPY_PROPAGATION_H

#include "gcc-support/gcc-compat.h"

namespace preplus {

// Makes the readers of each of COPIES read its source, wherever that holds the same
// value.  Adds to GAINED_READERS the sources that gained one.
void propagate_copies(const std::vector<rtx_insn *> &copies, bitmap gained_readers);

} // namespace preplus

#endif
