// One round of PRE on pseudo registers: collects the problem, and applies motions.

#ifndef PREPLUS_RTL_PASSES_PRE_ROUND_H
#define PREPLUS_RTL_PASSES_PRE_ROUND_H

#include "gcc-support/pass/motion-driver.h"
#include "rtl-passes/pre/candidates.h"

namespace preplus {

class PreRound final : public Round {
public:
  // FOCUS is as for CandidateTable.  Requires up-to-date liveness.
  explicit PreRound(const_bitmap focus);

  const FunctionGraph &graph() const { return graph_; }
  const CandidateTable &candidates() const { return candidates_; }
  // The candidates that are redundant on some path.
  std::vector<ExprId> redundant() const;

  const Problem &problem() const override { return problem_; }
  const char *verb() const override { return "moved"; }
  std::string describe(ExprId expr) const override;
  dump_user_location_t location(ExprId expr, BlockId block) const override;
  const char *obstacle(const Motion &motion) override;
  // Insertions wait on their edges for commit_edge_insertions.
  void apply(const Motion &motion) override;

  // The insns that now copy a temporary to where a computation put its result.
  const std::vector<rtx_insn *> &copies() const { return copies_; }

private:
  void replace_by_copy(const Occurrence &occurrence, rtx temporary);
  void save(const Occurrence &occurrence, rtx temporary);

  FunctionGraph graph_;
  CandidateTable candidates_;
  Problem problem_;
  // Made by obstacle, for apply: the temporary, and the code for each insertion.
  rtx temporary_ = NULL_RTX;
  std::vector<rtx_insn *> insertions_;
  std::vector<rtx_insn *> copies_;
};

} // namespace preplus

#endif
