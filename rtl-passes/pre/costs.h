// The cost model of PRE before register allocation.

#ifndef PREPLUS_RTL_PASSES_PRE_COSTS_H
#define PREPLUS_RTL_PASSES_PRE_COSTS_H

#include "core/placement/priced-motion.h"
#include "rtl-passes/pre/candidates.h"
#include "rtl-passes/common/register-pressure.h"

namespace preplus {

// The most cost that one evaluation of CANDIDATE sheds by reading a temporary.
int saving_by_reuse(const Candidate &candidate);

class PrePrices final : public Prices {
public:
  // Prices EXPRS, and no others.  Requires up-to-date liveness.
  PrePrices(const FunctionGraph &graph, const CandidateTable &candidates,
            const Problem &problem, Span<ExprId> exprs);

  Weight keep(ExprId expr, BlockId block) const override;
  Weight insert(ExprId expr, EdgeId edge) const override;
  Weight save(ExprId expr, BlockId block) const override;
  Weight hold(ExprId expr, BlockId block) const override;
  void commit(const Motion &motion, Span<BlockId> live) override;

private:
  struct BlockPrices {
    Weight keep = 0;
    Weight save = 0;
  };

  void price_occurrences(ExprId expr);
  Bank bank(ExprId expr) const { return bank_of(candidates_[expr].mode); }

  const FunctionGraph &graph_;
  const CandidateTable &candidates_;
  const Problem &problem_;
  RegisterPressure pressure_;
  std::array<BankSize, 2> bank_sizes_;
  std::vector<int> cost_;
  std::map<std::pair<ExprId, BlockId>, BlockPrices> blocks_;
  std::vector<bool> split_;
};

} // namespace preplus

#endif
