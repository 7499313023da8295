// The analyses of Gupta, Berson and Fang (MICRO 1997) for one expression at a time, in
// the terms of hoisting.  On the reversed graph they are those of sinking:
//
//   resource availability    resource anticipatability
//   down-safety              delayability
//   speculation at a branch  predication at a join
//
// The paper inserts at the earliest point with a FREE unit.  This takes the latest that
// removes the same computations, as its Figure 2 does.

#ifndef PREPLUS_CORE_RESOURCE_RESOURCE_PLACER_H
#define PREPLUS_CORE_RESOURCE_RESOURCE_PLACER_H

#include "core/motion/cut-network.h"
#include "core/motion/live-range.h"
#include "core/paths/path-sets.h"

namespace preplus {

class ResourcePlacer {
public:
  // FREE: whether a unit can take the expression on an edge.
  using Free = std::function<bool(EdgeId)>;

  // Without PATHS it never speculates.
  ResourcePlacer(const Problem &problem, const PathSets *paths, NetworkLog &log);

  // A motion that inserts only on edges that are FREE and not barred.  It may be empty.
  Motion place(ExprId expr, const Free &is_free);

private:
  // Whether the value is available at the exit of B; whether it depends on B's entry.
  bool supplies(BlockId b) const { return avout_.test(b, expr_); }
  bool passes(BlockId b) const { return !supplies(b) && !problem_.kill.test(b, expr_); }
  bool takes(EdgeId e);

  void find_region();
  void resource_availability();
  void starve_successors(BlockId b, IdSet &starved);
  void enable_speculation();
  void down_safety();
  void find_carriers();
  Motion transformation();

  const Problem &problem_;
  const FlowGraph &graph_;
  const PathSets *paths_;
  NetworkLog &log_;
  BitMatrix avout_;
  UpwardExposed uses_;
  LiveRange range_;

  ExprId expr_ = no_id;
  const Free *is_free_ = nullptr;
  // The edges that takes() has been asked about, and those that do.
  IdSet asked_;
  IdSet taking_;
  // The blocks from whose entry some path computes the expression.  The rest are
  // subsets.
  IdSet region_;
  // Those where the resource is not available on entry, and those not down-safe there.
  IdSet unavailable_;
  IdSet unsafe_;
  IdSet enabled_;
  // Those into which the temporary can bring the value, and those where it is needed.
  IdSet carriers_;
  IdSet needed_;
};

} // namespace preplus

#endif
