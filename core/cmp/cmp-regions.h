// Code-motion-preventing regions: Bodík, Gupta and Soffa, "Complete removal of
// redundant expressions", PLDI 1998, section 2.
//
//     a + b     kill        MUST and NO entries
//         \     /
//         region            available on some paths, and anticipated on some
//         /     \           MUST and NO exits
//     a + b     return

#ifndef PREPLUS_CORE_CMP_CMP_REGIONS_H
#define PREPLUS_CORE_CMP_CMP_REGIONS_H

#include "core/motion/problem.h"

namespace preplus {

// On how many paths a fact holds: none, some but not all, or all.
enum class Holds { no, may, must };

// Step 1: three-valued availability and anticipability, as two bits each.
//
// An expression cannot be hoisted to a barred edge, so it is at most MAY-anticipated
// below one.  A block that computes it can therefore lie in its region.
class PathFacts {
public:
  explicit PathFacts(const Problem &problem);

  Holds available_out(BlockId b, ExprId expr) const;
  Holds anticipated_in(BlockId b, ExprId expr) const;

  const BitMatrix &must_be_available_out() const { return available_on_all_; }
  const BitMatrix &must_be_anticipated_in() const { return anticipated_on_all_; }
  // Per block: both facts are MAY on entry.
  const BitMatrix &prevented() const { return prevented_; }

private:
  BitMatrix available_on_all_;
  BitMatrix available_on_some_;
  BitMatrix anticipated_on_all_;
  BitMatrix anticipated_on_some_;
  BitMatrix prevented_;
};

// A connected part of one expression's CMP region.
struct CmpRegion {
  // COUNT evaluations are saved if the value is available in BLOCK: those that follow
  // a MUST-anticipated exit, or the block's own.
  struct Use {
    BlockId block;
    Count count;
  };

  ExprId expr = no_id;
  std::vector<BlockId> blocks;
  std::vector<EdgeId> must_entries;
  std::vector<EdgeId> no_entries;
  // The edges that pass on whatever entered their source.
  std::vector<EdgeId> inner;
  std::vector<Use> uses;

  Weight total_uses() const;
  // A measure of the work that it takes to go through it.
  std::size_t edges() const {
    return must_entries.size() + no_entries.size() + inner.size() + uses.size();
  }
};

class RegionFinder {
public:
  explicit RegionFinder(const Problem &problem);

  const PathFacts &facts() const { return facts_; }
  bool has_regions(ExprId expr) const { return has_regions_.test(expr); }
  std::vector<CmpRegion> regions(ExprId expr);

private:
  CmpRegion grow(ExprId expr, BlockId seed);

  const Problem &problem_;
  PathFacts facts_;
  BitVector has_regions_;
  IdSet seen_;
};

// The sum of the counts of EDGES.
Weight total_count(const Problem &problem, Span<EdgeId> edges);

} // namespace preplus

#endif
