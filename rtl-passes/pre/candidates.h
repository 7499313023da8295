// The expressions that PRE may move before register allocation, and where they occur.
// Every algorithm gets the same ones.

#ifndef PREPLUS_RTL_PASSES_PRE_CANDIDATES_H
#define PREPLUS_RTL_PASSES_PRE_CANDIDATES_H

#include "gcc-support/profile/function-graph.h"
#include "rtl-passes/common/effects.h"
#include "gcc-support/pass/pass-run.h"

namespace preplus {

struct Occurrence {
  rtx_insn *insn;
  // The SET that computes the expression into a register, or else stores to it.
  rtx set;
  BlockId block;
  bool upward_exposed = false;

  bool is_store() const { return MEM_P(SET_DEST(set)); }
};

struct Candidate {
  // The expression, with one register standing for all that hold a given constant.
  rtx value;
  machine_mode mode;
  Risk risk = Risk::none;
  // In program order within each block.
  std::vector<Occurrence> occurrences;

  // The computation that insertions copy, and whose clobbers they share.
  const Occurrence &model() const;
};

// If pseudo REG is only ever set to one number, returns a SET that does so.  Such a
// register is no operand: an insertion loads the number again.
rtx constant_definition(const_rtx reg);

class CandidateTable {
public:
  // Finds the expressions that occur twice, or once in a loop.  If FOCUS is given,
  // they must also mention a register in it.
  CandidateTable(const FunctionGraph &graph, const_bitmap focus);

  std::size_t size() const { return candidates_.size(); }
  Candidate &operator[](ExprId expr) { return candidates_[expr]; }
  const Candidate &operator[](ExprId expr) const { return candidates_[expr]; }

  // The counts of all computations that were considered, including lone ones.
  Weight evaluations() const { return evaluations_; }

  // Says why each computation in a loop that is no candidate is none.
  void explain_exclusions(const PassRun &run) const;

private:
  struct Excluded {
    rtx_insn *insn;
    const_rtx value;
    const char *reason;
    Count count;
  };

  void scan(rtx_insn *insn, const FunctionGraph &graph, const_bitmap focus);
  void record(rtx value, machine_mode mode, const Occurrence &occurrence);
  rtx unify_constants(rtx x);

  std::vector<Candidate> candidates_;
  std::unordered_multimap<unsigned, ExprId> by_hash_;
  std::map<std::pair<rtx, machine_mode>, rtx> constant_leaders_;
  std::vector<bool> cyclic_;
  std::vector<Excluded> excluded_;
  Weight evaluations_ = 0;
};

} // namespace preplus

#endif
