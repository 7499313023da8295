// ComPRE: Bodík, Gupta and Soffa, Figure 3.

#include <cmath>
#include <utility>

#include "core/cmp/restructurer.h"

namespace preplus {

namespace {

// Regions are taken in sweeps.  Each sweep but the last asks for this part of the
// benefit per unit of size that the one before it did.
constexpr double sweep_ratio = 1.0 / 8;
constexpr int sweeps = 6;

double density(const Restructurer &state, const Peel &peel) {
  const std::size_t size = state.rules().size_of(peel.duplication.blocks);
  return size == 0 ? 0 : peel.benefit / static_cast<double>(size);
}

// The expressions that have regions, each with the density of its best, best first.
std::vector<std::pair<double, ExprId>> by_urgency(Restructurer &state,
                                                  Span<ExprId> exprs) {
  std::vector<std::pair<double, ExprId>> ranked;
  for (const ExprId expr : exprs) {
    if (state.exhausted()) {
      state.refuse(expr, CopyRefusal::work);
      continue;
    }
    double best = -1;
    for (const CmpRegion &region : state.regions(expr))
      best = std::max(best, density(state, state.peeler().must_paths(region, 0)));
    if (best >= 0)
      ranked.emplace_back(best, expr);
  }
  std::sort(ranked.rbegin(), ranked.rend());
  return ranked;
}

// Copies one region of EXPR whose density is at least LEAST, and returns whether there
// was one that could be copied.
bool remove_cmp_region(Restructurer &state, ExprId expr, double least) {
  std::optional<CopyRefusal::Reason> refusal;
  for (const CmpRegion &region : state.regions(expr)) {
    const Peel peel = state.peeler().must_paths(region, 0);
    if (density(state, peel) < least)
      continue;
    refusal = state.duplicate(peel, {expr});
    if (!refusal)
      return true;
  }
  if (refusal && least == 0)
    state.refuse(expr, *refusal);
  return false;
}

} // namespace

// Copying only separates paths, so an expression that is rid of its regions stays so.
CopyPlan compre_restructuring(const Problem &problem, const CopyRules &rules,
                              Span<ExprId> exprs, CopyBudget &budget) {
  Restructurer state(problem, rules, 0, budget);
  const auto ranked = by_urgency(state, exprs);
  double least = ranked.empty() ? 0 : ranked.front().first;
  for (int sweep = 1; sweep <= sweeps; ++sweep) {
    least = sweep == sweeps ? 0 : least * sweep_ratio;
    for (const auto &[best, expr] : ranked) {
      if (state.exhausted())
        state.refuse(expr, CopyRefusal::work);
      else
        while (best >= least && remove_cmp_region(state, expr, least))
          continue;
    }
  }
  return std::move(state).finish();
}

Weight blocked_evaluations(const Problem &problem, Span<ExprId> exprs) {
  const CopyRules anything(problem.graph);
  RegionFinder finder(problem);
  Peeler peeler(problem, anything, 0);
  double sum = 0;
  for (const ExprId expr : exprs)
    for (const CmpRegion &region : finder.regions(expr))
      sum += peeler.must_paths(region, 0).benefit;
  return static_cast<Weight>(std::round(sum));
}

} // namespace preplus
