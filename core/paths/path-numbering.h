// Ball and Larus's numbering of acyclic paths (MICRO 1996).
//
// Along a path, its number is the sum of first_number() for its first block and
// increment() for each edge, up to and including the cut edge that ends it.

#ifndef PREPLUS_CORE_PATHS_PATH_NUMBERING_H
#define PREPLUS_CORE_PATHS_PATH_NUMBERING_H

#include "core/paths/path-sets.h"

namespace preplus {

using PathId = std::uint64_t;

class PathNumbering {
public:
  // FIXED marks the edges that can take no code.  Paths are cut shorter until there are
  // at most MAX_PATHS.  GRAPH must outlive the numbering.
  PathNumbering(const FlowGraph &graph, std::vector<bool> fixed, PathId max_paths);

  // Zero, if even paths of one edge are too many.
  PathId size() const { return size_; }
  // Changes with the graph, and with the numbers.
  std::uint64_t checksum() const;

  // Whether E leads from one path to the next.  A path that leaves by a fixed edge goes
  // uncounted, unless its last block is final.
  bool is_cut(EdgeId e) const { return cut_[e]; }
  bool is_fixed(EdgeId e) const { return fixed_[e]; }
  // Whether a fixed edge enters B, so that B itself must start its paths.
  bool restarts(BlockId b) const;
  // Whether only fixed edges leave B, so that B itself must count its paths.
  bool is_final(BlockId b) const;

  PathId first_number(BlockId b) const { return first_[b]; }
  PathId increment(EdgeId e) const { return increment_[e]; }

  // ID must be less than size().
  Path path(PathId id, Count count) const;

private:
  bool starts(BlockId b) const;
  void number(PathId most_per_edge);

  const FlowGraph &graph_;
  std::vector<bool> fixed_;
  std::vector<bool> cut_;
  std::vector<PathId> increment_;
  // By block, ascending.  A block where no path starts has the number of the next.
  std::vector<PathId> first_;
  PathId size_ = 0;
};

} // namespace preplus

#endif
