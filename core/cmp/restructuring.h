// PRE by restructuring: step 2 of Bodík, Gupta and Soffa's ComPRE and PgPRE.
//
// Each returns the blocks to copy.  Step 3 is motion in the restructured problem:
// cm_pre completes ComPRE, and partial_cmp_pre completes PgPRE.  A reducible graph
// stays reducible.

#ifndef PREPLUS_CORE_CMP_RESTRUCTURING_H
#define PREPLUS_CORE_CMP_RESTRUCTURING_H

#include "core/graph/duplication.h"
#include "core/motion/problem.h"

namespace preplus {

// The same problem for the graph of COPIES.
Problem restructured(const Problem &problem, const Restructuring &copies);

// What restructuring may still spend.  The algorithms deduct what they use.
struct CopyBudget {
  // In the unit of CopyRules::size.
  std::size_t growth = SIZE_MAX;
  std::size_t steps = SIZE_MAX;
  // In words of bit vectors, and edges searched.
  std::size_t work = SIZE_MAX;
};

// PgPRE's predicate T(R): the benefit exceeds THRESHOLD times the size.
struct CopyPrices {
  double threshold = 0;
  // The part of a benefit that frequency analysis may overlook.
  double epsilon = 0;
  // By expression, what one evaluation counts for in the benefit.  If empty, 1.
  std::vector<double> worth;

  double worth_of(ExprId expr) const { return worth.empty() ? 1 : worth[expr]; }
};

// One region copied, with its extension.
struct CopyStep {
  // The expressions that share the region.
  std::vector<ExprId> exprs;
  std::size_t blocks = 0;
  std::size_t size = 0;
  double benefit = 0;
};

// Why a region is still there.
struct CopyRefusal {
  enum Reason { uncopyable, irreducible, growth, unprofitable, work };
  ExprId expr;
  Reason reason;
};

struct CopyPlan {
  // Empty if there are no steps.
  Restructuring copies;
  // With a budget of fewer steps, the plan has just the first of these.
  std::vector<CopyStep> steps;
  std::vector<CopyRefusal> refusals;
};

// Copies every region of EXPRS, so that motion leaves no path with a redundancy.  The
// counts decide only which come first, in case the budget does not reach to all.
CopyPlan compre_restructuring(const Problem &problem, const CopyRules &rules,
                              Span<ExprId> exprs, CopyBudget &budget);

// The redundant evaluations of EXPRS that regions keep from motion: what ComPRE would
// add to CM-PRE if it could copy any block, without limit.
Weight blocked_evaluations(const Problem &problem, Span<ExprId> exprs);

// Copies the regions, or paths through them, that save enough more than speculation.
CopyPlan pgpre_restructuring(const Problem &problem, const CopyRules &rules,
                             Span<ExprId> exprs, const CopyPrices &prices,
                             CopyBudget &budget);

} // namespace preplus

#endif
