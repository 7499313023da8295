// Assignments that move whole, destination and all, and what stands in their way.  The
// destination is a pseudo before register allocation, and then a hard register or a
// spill slot.  It serves as the temporary, so a motion needs no copy.

#ifndef PREPLUS_RTL_PASSES_COMMON_ASSIGNMENTS_H
#define PREPLUS_RTL_PASSES_COMMON_ASSIGNMENTS_H

#include "gcc-support/profile/function-graph.h"
#include "rtl-passes/common/memory-kills.h"

namespace preplus {

struct Assignment {
  Assignment(rtx_insn *insn, rtx its_set)
      : model(insn), set(its_set), risk(speculation_risk(source())),
        is_update(reg_overlap_mentioned_p(dest(), source())) {}

  rtx dest() const { return SET_DEST(set); }
  rtx source() const { return SET_SRC(set); }

  // An occurrence, which insertions copy, and its SET.
  rtx_insn *model;
  rtx set;
  Risk risk;
  // Like a += b, it reads its destination.  It must run once, and is never the same as
  // another.
  bool is_update;
};

class AssignmentSet {
public:
  // Without DESTINATIONS, an entry stands for one value, in whatever register.
  explicit AssignmentSet(bool destinations = true)
      : has_destinations_(destinations), made_by_(get_max_uid(), no_id) {}

  bool has_destinations() const { return has_destinations_; }
  std::size_t size() const { return assignments_.size(); }
  const Assignment &operator[](ExprId expr) const { return assignments_[expr]; }

  // The assignment that INSN is, or no_id.
  ExprId made_by(const rtx_insn *insn) const { return made_by_[INSN_UID(insn)]; }

  // Returns no_id if there is none.  FITS says whether a destination will do for DEST.
  ExprId find(const_rtx dest, const_rtx source,
              bool (*fits)(const_rtx, const_rtx) = nullptr) const;
  ExprId add(rtx_insn *insn, rtx set);
  void add_occurrence(const rtx_insn *insn, ExprId expr) {
    made_by_[INSN_UID(insn)] = expr;
  }

private:
  unsigned hash_of(const_rtx dest, const_rtx source) const;

  bool has_destinations_;
  std::vector<Assignment> assignments_;
  std::unordered_multimap<unsigned, ExprId> by_hash_;
  std::vector<ExprId> made_by_;
};

struct AssignmentProblem {
  Problem problem;
  // For each ANTLOC bit, the insn that a deletion removes.  In a set without
  // destinations, every occurrence is here.
  std::map<std::pair<ExprId, BlockId>, rtx_insn *> exposed;
};

} // namespace preplus

#endif
