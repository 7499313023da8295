// Copies the regions that block code motion, ahead of a round of PRE.

#ifndef PREPLUS_RTL_PASSES_PRE_RESTRUCTURING_H
#define PREPLUS_RTL_PASSES_PRE_RESTRUCTURING_H

#include "gcc-support/base/settings.h"
#include "rtl-passes/pre/round.h"

#include "core/cmp/restructuring.h"

namespace preplus {

// All rounds of the current function share one of these, and so one budget.
class RegionCopier {
public:
  // ALGORITHM is compre, pgpre or auto.
  explicit RegionCopier(Algorithm algorithm);

  // For auto: the instructions that run would save, less the price of the copies.
  Weight expected_gain(const PreRound &round, Span<ExprId> exprs) const;

  // Returns whether anything was copied.  If so, ROUND and liveness are out of date.
  bool run(const PreRound &round, Span<ExprId> exprs, MotionDriver &driver);

private:
  CopyPrices prices(const PreRound &round, Span<ExprId> exprs) const;
  CopyPlan plan(const PreRound &round, const CopyRules &rules, Span<ExprId> exprs,
                CopyBudget &budget) const;

  Algorithm algorithm_;
  CopyBudget budget_;
};

} // namespace preplus

#endif
