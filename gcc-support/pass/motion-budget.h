// What the motions of one pass may add to the current function.
//
// An algorithm that counts only evaluations may add hundreds of computations to delete
// one, and keep hundreds of values live throughout.  Allocation and validation would
// then take quadratic time and memory.

#ifndef PREPLUS_GCC_SUPPORT_PASS_MOTION_BUDGET_H
#define PREPLUS_GCC_SUPPORT_PASS_MOTION_BUDGET_H

#include "gcc-support/profile/function-graph.h"

namespace preplus {

class MotionBudget {
public:
  // Why there is no room for MOTION, whose value is live into LIFETIME blocks; or null.
  const char *obstacle(const Motion &motion, std::size_t lifetime) const {
    if (growth_of(motion) > growth_)
      return "the budget of growth is spent";
    return lifetime > lifetime_ ? "the budget of live ranges is spent" : nullptr;
  }

  void spend(const Motion &motion, std::size_t lifetime) {
    growth_ -= growth_of(motion);
    lifetime_ -= lifetime;
  }

private:
  static constexpr Weight base_growth = 1'000;
  static constexpr Weight insns_per_added_computation = 10;
  static constexpr std::size_t base_lifetime = 100'000;
  static constexpr std::size_t lifetime_per_block = 20;

  static Weight growth_of(const Motion &motion) {
    return Weight{motion.inserts.size()} - Weight{motion.deletes.size()};
  }

  Weight growth_ = base_growth + function_size().size / insns_per_added_computation;
  std::size_t lifetime_ =
      base_lifetime + lifetime_per_block * n_basic_blocks_for_fn(cfun);
};

} // namespace preplus

#endif
