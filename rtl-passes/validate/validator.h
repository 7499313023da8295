// Translation validation of RTL.  docs/validation.md says what it proves and what it
// trusts.
//
// It sees the function before and after a pass, and nothing of the pass.  It shares
// with the passes only GCC's own tables and alias oracle.

#ifndef PREPLUS_RTL_PASSES_VALIDATE_VALIDATOR_H
#define PREPLUS_RTL_PASSES_VALIDATE_VALIDATOR_H

#include "gcc-support/pass/checkpoint.h"

namespace preplus::validate {

// Changes that are proposed but not yet confirmed do not count.
std::unique_ptr<Checkpoint> make_checkpoint();

} // namespace preplus::validate

#endif
