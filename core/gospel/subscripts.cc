#include "core/gospel/subscripts.h"

#include <algorithm>
#include <numeric>

namespace preplus::gospel {

namespace {

// The values that a sum of terms can take.
struct Reach {
  Weight offset = 0;
  // It differs from the offset by a multiple of this.
  std::int64_t divisor = 0;
  Weight least = 0;
  Weight most = 0;
  bool has_least = true;
  bool has_most = true;

  // Adds A*x + B*y for all x, y >= 0 with x + y <= LIMIT.  The extremes lie at the
  // corners of that triangle.
  void add(std::int64_t a, std::int64_t b, std::optional<std::int64_t> limit) {
    divisor = std::gcd(divisor, std::gcd(a, b));
    const auto [low, high] = std::minmax({a, b, std::int64_t{0}});
    least += Weight{low} * limit.value_or(0);
    most += Weight{high} * limit.value_or(0);
    has_least &= limit || low == 0;
    has_most &= limit || high == 0;
  }

  bool includes(Weight value) const {
    value -= offset;
    return (divisor == 0 ? value == 0 : value % divisor == 0) &&
           (!has_least || value >= least) && (!has_most || value <= most);
  }
};

} // namespace

bool subscripts_may_meet(Span<LoopTerm> terms, std::int64_t difference) {
  Reach reach;
  for (const LoopTerm &term : terms) {
    const std::int64_t a = term.source_step, b = term.sink_step;
    const bool apart = term.direction == earlier || term.direction == later;
    std::optional<std::int64_t> limit;
    if (term.trips)
      limit = *term.trips - 1 - apart;
    if (limit && *limit < 0)
      return false;
    if (term.direction == same) {
      reach.add(a - b, 0, limit);
    } else if (apart) {
      // The later iteration is the earlier one, plus 1, plus some more.
      const std::int64_t gap_step = term.direction == earlier ? -b : a;
      reach.offset += gap_step;
      reach.add(a - b, gap_step, limit);
    } else {
      reach.add(a, 0, limit);
      reach.add(-b, 0, limit);
    }
  }
  return reach.includes(difference);
}

} // namespace preplus::gospel
