// Sinks register saves from the prologue to the rare calls that need them.
//
// GCC's allocator takes a call-saved register to be nearly free, however often the
// function is entered.  So a value that crosses only a rare call still costs a push
// and a pop on every entry.  This pass stores such a value before those calls, and
// reloads it after them.  It then crosses none, and a scratch register will do.

#ifndef PREPLUS_RTL_PASSES_COLD_SAVES_COLD_SAVES_H
#define PREPLUS_RTL_PASSES_COLD_SAVES_COLD_SAVES_H

#include "gcc-support/pass/pass.h"

namespace preplus {

// The pass belongs just before register allocation.
std::unique_ptr<Pass> make_cold_saves_pass();

} // namespace preplus

#endif
