// The functional units that are idle where the insertions on each edge would land.

#ifndef PREPLUS_RTL_PASSES_COMMON_FREE_UNITS_H
#define PREPLUS_RTL_PASSES_COMMON_FREE_UNITS_H

#include "gcc-support/target/block-schedule.h"
#include "rtl-passes/common/computations.h"

#include "core/resource/resource-motion.h"

namespace preplus {

// It schedules a block when first asked about it.
class FreeUnits final : public Units {
public:
  // PROBLEM may be one of hoisting or of sinking.
  FreeUnits(const FunctionGraph &graph, const Problem &problem, Models model)
      : graph_(graph), occurrences_(problem), model_(std::move(model)) {}

  bool is_free(ExprId expr, EdgeId id) override;
  bool claim(ExprId expr, EdgeId id) override;

private:
  struct Site {
    Schedule &slots;
    Window window;
  };

  Site site(ExprId expr, EdgeId id);
  bool is_offered(ExprId expr, edge e) const;

  const FunctionGraph &graph_;
  UpwardExposed occurrences_;
  Models model_;
  std::unordered_map<BlockId, BlockSchedule> blocks_;
  std::unordered_map<EdgeId, BlockSchedule> split_edges_;
};

} // namespace preplus

#endif
