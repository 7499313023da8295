// ComPRE: Bodík, Gupta and Soffa, Figure 3.

#include <utility>

#include "core/restructurer.h"

namespace preplus {

namespace {

// The expressions that have regions, by falling benefit for their size.
std::vector<ExprId> by_urgency(Restructurer &state, Span<ExprId> exprs) {
  std::vector<std::pair<double, ExprId>> ranked;
  for (const ExprId expr : exprs) {
    if (state.exhausted())
      break;
    double benefit = 0;
    std::size_t size = 0;
    for (const Region &region : state.regions(expr)) {
      benefit += state.peeler().must_paths(region, 0).benefit;
      size += state.rules().size_of(region.blocks);
    }
    if (size != 0)
      ranked.emplace_back(-benefit / static_cast<double>(size), expr);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<ExprId> order;
  order.reserve(ranked.size());
  for (const auto &entry : ranked)
    order.push_back(entry.second);
  return order;
}

// Copies one region of EXPR, and returns whether there was one that could be copied.
bool remove_cmp_region(Restructurer &state, ExprId expr, bool cold_too) {
  std::optional<CopyRefusal::Reason> refusal;
  for (const Region &region : state.regions(expr)) {
    const Peel peel = state.peeler().must_paths(region, 0);
    if (peel.benefit == 0 && !cold_too)
      continue;
    refusal = state.duplicate(peel, {expr});
    if (!refusal)
      return true;
  }
  if (refusal && cold_too)
    state.refuse(expr, *refusal);
  return false;
}

} // namespace

// Copying only separates paths, so an expression that is rid of its regions stays so.
CopyPlan compre_restructuring(const Problem &problem, const CopyRules &rules,
                              Span<ExprId> exprs, CopyBudget &budget) {
  Restructurer state(problem, rules, 0, budget);
  const std::vector<ExprId> order = by_urgency(state, exprs);
  for (const bool cold_too : {false, true})
    for (const ExprId expr : order) {
      if (state.exhausted())
        state.refuse(expr, CopyRefusal::work);
      else
        while (remove_cmp_region(state, expr, cold_too))
          continue;
    }
  return std::move(state).finish();
}

} // namespace preplus
