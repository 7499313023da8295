// Gives each hot handler of a `switch' in a loop its own copy of the dispatch, as an
// interpreter that is written with computed gotos has.
//
//     H:  ...                    H:  ...
//         jump D                     op = *pc++
//                      =>            if (op > N) goto default
//     D:  op = *pc++                 jump table[op]
//         if (op > N) goto default
//         jump table[op]
//
// That saves one or two taken jumps for each operation, and lets the processor predict
// the next handler from the last.

#ifndef PREPLUS_RTL_PASSES_LATE_DISPATCH_H
#define PREPLUS_RTL_PASSES_LATE_DISPATCH_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// The copies share their table, which GCC takes to belong to one jump: it would edit
// the table to redirect that jump, and delete it with that jump.  So the pass belongs
// after the last of GCC's that change the flow graph, and before labels are aligned.
std::unique_ptr<Pass> make_dispatch_pass();

} // namespace preplus

#endif
