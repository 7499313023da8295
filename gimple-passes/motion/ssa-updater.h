// Builds the PHIs that carry a value from the places that supply it to its uses.

#ifndef PREPLUS_GIMPLE_PASSES_MOTION_SSA_UPDATER_H
#define PREPLUS_GIMPLE_PASSES_MOTION_SSA_UPDATER_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// A node stands for the entry of a block.  Several nodes may share one, if they carry
// different values.
class SsaUpdater {
public:
  // Returns the SSA name that flows into NODE along an edge.  It may call at_entry.
  using Supply = std::function<tree(std::uint32_t node, edge)>;

  explicit SsaUpdater(tree type) : type_(type) {}

  tree at_entry(std::uint32_t node, basic_block bb);
  // For a web with one node per block.
  tree at_entry(basic_block bb) { return at_entry(bb->index, bb); }

  // Gives every PHI its arguments.
  void connect(const Supply &supply);
  // Removes the PHIs that choose nothing, or that the function has already.  Call it
  // once the uses are in place.
  void prune();

private:
  void remove_trivial();
  void reuse_equal();

  tree type_;
  std::vector<std::pair<std::uint32_t, gphi *>> phis_;
  std::unordered_map<std::uint32_t, tree> results_;
};

} // namespace preplus

#endif
