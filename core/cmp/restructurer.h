// What ComPRE and PgPRE share: a problem whose regions are copied one at a time, within
// a budget, and analysed again after each.

#ifndef PREPLUS_CORE_CMP_RESTRUCTURER_H
#define PREPLUS_CORE_CMP_RESTRUCTURER_H

#include <optional>

#include "core/cmp/peeling.h"
#include "core/cmp/restructuring.h"

namespace preplus {

class Restructurer {
public:
  Restructurer(const Problem &problem, const CopyRules &rules, double epsilon,
               CopyBudget &budget);

  // These describe the graph as it is now.  A successful duplicate invalidates them.
  const Problem &problem() const { return problem_ ? *problem_ : original_; }
  const CopyRules &rules() const { return rules_; }
  std::vector<CmpRegion> regions(ExprId expr);
  Peeler &peeler() { return *peeler_; }

  // Copies PEEL for the sake of EXPRS, and extends the copy to keep loops reducible; or
  // returns why not.  The peel pays for a size of at most WORTHWHILE.
  std::optional<CopyRefusal::Reason> duplicate(const Peel &peel,
                                               const std::vector<ExprId> &exprs,
                                               std::size_t worthwhile = SIZE_MAX);

  void spend(std::size_t work);
  bool exhausted() const { return budget_.work == 0 || budget_.steps == 0; }

  // Notes the first REASON for each expression.
  void refuse(ExprId expr, CopyRefusal::Reason reason);
  CopyPlan finish() &&;

private:
  void analyse();
  Duplication extension(const Restructuring &copies, const CopyRules &rules) const;

  const Problem &original_;
  const CopyRules &original_rules_;
  double epsilon_;
  CopyBudget &budget_;
  // Whether the original is reducible; not worked out before it matters.
  std::optional<bool> reducible_;
  CopyPlan plan_;
  IdSet refused_;

  std::optional<Problem> problem_;
  CopyRules rules_;
  std::optional<RegionFinder> finder_;
  std::optional<Peeler> peeler_;
};

} // namespace preplus

#endif
