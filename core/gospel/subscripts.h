// Whether two affine subscripts can be equal under a direction vector: the GCD test
// and Banerjee's bounds.

#ifndef PREPLUS_CORE_GOSPEL_SUBSCRIPTS_H
#define PREPLUS_CORE_GOSPEL_SUBSCRIPTS_H

#include <optional>

#include "core/base/basics.h"

namespace preplus::gospel {

// The iteration of a dependence's source, compared with that of its sink.  A set of
// these is a union of bits.
using Directions = unsigned;
constexpr Directions earlier = 1, same = 2, later = 4, any_direction = 7;

// Larger numbers could overflow the test.
constexpr std::int64_t max_coefficient = std::int64_t{1} << 40;

// One loop's share in two subscripts.  Its iterations are numbered from 0.
struct LoopTerm {
  std::int64_t source_step = 0;
  std::int64_t sink_step = 0;
  std::optional<std::int64_t> trips;
  // One direction, or any_direction if the two iterations are unrelated.
  Directions direction = any_direction;
};

// False only if no iterations make the source's subscript equal the sink's.
// DIFFERENCE is the constant part of the sink's less that of the source's.
bool subscripts_may_meet(Span<LoopTerm> terms, std::int64_t difference);

} // namespace preplus::gospel

#endif
