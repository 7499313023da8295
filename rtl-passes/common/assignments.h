// What moves after register allocation: whole assignments, to a hard register or a
// spill slot.  The destination serves as the temporary, so a motion needs no new
// register and no copy.

#ifndef PREPLUS_RTL_PASSES_COMMON_ASSIGNMENTS_H
#define PREPLUS_RTL_PASSES_COMMON_ASSIGNMENTS_H

#include "gcc-support/profile/function-graph.h"
#include "rtl-passes/common/effects.h"

namespace preplus {

struct Assignment {
  rtx dest;
  rtx source;
  // An occurrence, which insertions copy.
  rtx_insn *model;
  Risk risk;
  // Whether doing it twice is the same as doing it once.
  bool repeatable;
};

// Whether `auto' may move the assignments of FUN, the current function.
bool may_move_assignments(function *fun);

// Whether hard register REG is one that the allocator hands out, and so one whose
// every use the RTL shows.
bool is_allocatable(const_rtx reg);

// Whether either register serves wherever the other does, as far as constraints do
// not say.
bool interchangeable(const_rtx a, const_rtx b);

// The SET of INSN, if INSN is an assignment that may be copied and deleted.
rtx movable_set(rtx_insn *insn);

class AssignmentTable {
public:
  // With Identity::source, an entry stands for all assignments of one value to any
  // register that can be given up, at most one to a block.
  enum class Identity { whole, source };

  // Finds the assignments that occur in a hot block.
  explicit AssignmentTable(const FunctionGraph &graph,
                           Identity identity = Identity::whole);

  bool has_destinations() const { return identity_ == Identity::whole; }
  std::size_t size() const { return assignments_.size(); }
  const Assignment &operator[](ExprId expr) const { return assignments_[expr]; }

  // The assignment that INSN is, or no_id.
  ExprId made_by(const rtx_insn *insn) const { return made_by_[INSN_UID(insn)]; }
  // If INSN is the move a = b, the assignment b = a; otherwise no_id.
  ExprId converse_of(rtx_insn *insn) const;

private:
  ExprId find(const_rtx dest, const_rtx source) const;
  unsigned hash_of(const_rtx dest, const_rtx source) const;
  void scan(basic_block bb, bool hot);
  ExprId add(rtx_insn *insn, rtx set);

  Identity identity_;
  std::vector<Assignment> assignments_;
  std::unordered_multimap<unsigned, ExprId> by_hash_;
  std::vector<ExprId> made_by_;
};

} // namespace preplus

#endif
