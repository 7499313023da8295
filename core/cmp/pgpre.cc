// PgPRE: Bodík, Gupta and Soffa, Figure 5, with the partial restructuring of section
// 3.3.  The best choice of regions is NP-hard, so this one is greedy.

#include <tuple>
#include <utility>

#include "core/cmp/cmp.h"
#include "core/cmp/restructurer.h"

namespace preplus {

namespace {

// A hot path's edges have at least the count of the region's hottest use, over this.
constexpr Count hot_path_divisors[] = {64, 8, 2};

// A duplication, with the benefits of all the expressions that ask for it.
struct Offer {
  Peel peel;
  std::vector<ExprId> exprs;
  double profit = 0;
};

class Selector {
public:
  Selector(Restructurer &state, const CopyPrices &prices)
      : state_(state), prices_(prices), network_(state.problem().graph.num_blocks()) {}

  // Makes the most profitable duplication, and returns whether there was one.  Takes
  // out of EXPRS those that copying cannot help.
  bool duplicate_best(std::vector<ExprId> &exprs) {
    std::vector<ExprId> hopeful;
    for (const ExprId expr : exprs)
      if (state_.exhausted())
        state_.refuse(expr, CopyRefusal::work);
      else if (consider(expr))
        hopeful.push_back(expr);
    exprs = std::move(hopeful);

    std::vector<CopyRefusal> refusals;
    for (const Offer &offer : by_profit()) {
      const std::optional<CopyRefusal::Reason> reason =
          state_.duplicate(offer.peel, offer.exprs, worthwhile_size(offer));
      if (!reason)
        return true;
      for (const ExprId expr : offer.exprs)
        refusals.push_back({expr, *reason});
    }
    for (const CopyRefusal &refusal : refusals)
      state_.refuse(refusal.expr, refusal.reason);
    return false;
  }

private:
  using Key =
      std::tuple<std::vector<BlockId>, std::vector<EdgeId>, std::vector<EdgeId>>;

  // T(R), as the largest size for which it holds.
  std::size_t worthwhile_size(const Offer &offer) const {
    if (offer.peel.benefit > prices_.threshold * UINT32_MAX)
      return SIZE_MAX;
    const auto size = static_cast<std::size_t>(offer.peel.benefit / prices_.threshold);
    return size - (static_cast<double>(size) * prices_.threshold >= offer.peel.benefit);
  }

  // Returns whether any region of EXPR has something to offer.
  bool consider(ExprId expr) {
    bool any = false;
    for (const CmpRegion &region : state_.regions(expr)) {
      const Weight most = std::min(region.total_uses(),
                                   total_count(state_.problem(), region.must_entries));
      if (static_cast<double>(most) * prices_.worth_of(expr) > prices_.threshold)
        any |= consider(region);
    }
    return any;
  }

  // Speculation costs no copy, so only what a peel saves beyond it counts.
  bool consider(const CmpRegion &region) {
    NetworkLog log;
    const auto by_speculation = static_cast<double>(
        partial_speculation(state_.problem(), region, network_, log).gain);
    bool any = false;
    for (Peel &peel : peels_of(region)) {
      const double benefit =
          (peel.benefit - by_speculation) * prices_.worth_of(region.expr);
      if (benefit <= 0)
        continue;
      const Duplication &copy = peel.duplication;
      Offer &offer = offers_[{copy.blocks, copy.diverted, copy.inner}];
      if (!offer.exprs.empty() && offer.exprs.back() == region.expr)
        continue;
      offer.peel = {std::move(peel.duplication), offer.peel.benefit + benefit};
      offer.exprs.push_back(region.expr);
      any = true;
    }
    return any;
  }

  std::vector<Peel> peels_of(const CmpRegion &region) {
    Peeler &peeler = state_.peeler();
    std::vector<Peel> peels = peeler.no_paths(region);
    peels.push_back(peeler.must_paths(region, 0));
    if (peels.back().duplication.blocks.empty())
      state_.refuse(region.expr, CopyRefusal::uncopyable);
    Count hottest = 0;
    for (const CmpRegion::Use &use : region.uses)
      hottest = std::max(hottest, use.count);
    for (const Count divisor : hot_path_divisors)
      peels.push_back(peeler.must_paths(region, std::max<Count>(hottest / divisor, 1)));
    state_.spend(std::size(hot_path_divisors) * region.edges());
    return peels;
  }

  std::vector<Offer> by_profit() {
    std::vector<Offer> ranked;
    for (auto &[key, offer] : offers_) {
      const std::size_t size = state_.rules().size_of(offer.peel.duplication.blocks);
      offer.profit = offer.peel.benefit - prices_.threshold * static_cast<double>(size);
      ranked.push_back(std::move(offer));
    }
    std::stable_sort(ranked.begin(), ranked.end(), [](const Offer &a, const Offer &b) {
      return a.profit > b.profit;
    });
    return ranked;
  }

  Restructurer &state_;
  const CopyPrices &prices_;
  CutNetwork network_;
  std::map<Key, Offer> offers_;
};

// Those of EXPRS that ran often enough to pay for any copy at all.
std::vector<ExprId> hot_expressions(const Problem &problem, Span<ExprId> exprs,
                                    const CopyPrices &prices) {
  const UpwardExposed computations(problem);
  std::vector<ExprId> hot;
  for (const ExprId expr : exprs) {
    double count = 0;
    for (const BlockId b : computations.of(expr))
      count += static_cast<double>(problem.block_count[b]);
    if (count * prices.worth_of(expr) > prices.threshold)
      hot.push_back(expr);
  }
  return hot;
}

} // namespace

CopyPlan pgpre_restructuring(const Problem &problem, const CopyRules &rules,
                             Span<ExprId> exprs, const CopyPrices &prices,
                             CopyBudget &budget) {
  std::vector<ExprId> hot = hot_expressions(problem, exprs, prices);
  if (hot.empty())
    return {};
  Restructurer state(problem, rules, prices.epsilon, budget);
  while (Selector(state, prices).duplicate_best(hot))
    continue;
  return std::move(state).finish();
}

} // namespace preplus
