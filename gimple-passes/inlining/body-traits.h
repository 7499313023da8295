// What a function's code does that could go otherwise, were it part of another.

#ifndef PREPLUS_GIMPLE_PASSES_INLINING_BODY_TRAITS_H
#define PREPLUS_GIMPLE_PASSES_INLINING_BODY_TRAITS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

struct BodyTraits {
  // No pass may touch it, or it must make a tail call.
  bool is_left_alone = false;
  // It reads its frame's or its return address, or has an array of variable size.
  bool depends_on_frame = false;
  // The text may define a label, or count on a frame.
  bool has_asm = false;
  bool identifies_thread = false;
  // For the size of an object, whether a value is constant, or a message if a call
  // stays.
  bool asks_compiler = false;
  // GCC and the library round such functions differently.
  bool calls_inexact_math = false;
  // It sets the rounding mode, or reads the flags of exceptions.
  bool uses_float_environment = false;
};

// Of NODE, with all that is to be inlined into it.
BodyTraits traits_of(cgraph_node *node);

} // namespace preplus

#endif
