// Each end of a block is a node, on the sink side if the temporary holds the value
// there.  For a block b that computes the expression and does not kill it:
//
//     exit(pred) --insert--> entry(b) --save--> exit(b)
//                             ^    |
//            source ---hold---'    '---keep---> sink

#include "core/placement/priced-motion.h"

#include <utility>

#include "core/motion/live-range.h"

namespace preplus {

namespace {

using Role = CutNetwork::Role;
constexpr Role other = {Role::other, no_id};

class PricedPlacer {
public:
  PricedPlacer(const Problem &problem, const Prices &prices, NetworkLog &log)
      : problem_(problem), prices_(prices), log_(log), u_blocks_(problem),
        network_(problem.graph.num_blocks()) {}

  // Returns the cheapest motion, and its gain over doing nothing.
  std::pair<Motion, Weight> place(ExprId expr) {
    network_.reset(expr);
    Weight gain = 0;
    for (const BlockId b : u_blocks_.of(expr))
      if (const Weight keep = prices_.keep(expr, b); keep > 0) {
        network_.add_arc(network_.entry_of(b), MaxFlow::sink, keep, {Role::keep, b});
        gain += keep;
      }
    if (gain == 0 || log_.exhausted())
      return {};

    ceiling_ = gain;
    for (NodeId n = CutNetwork::first_point; n < network_.flow().num_nodes(); ++n) {
      const auto [block, at_exit] = network_.point(n);
      at_exit ? supply_exit(expr, block, n) : supply_entry(expr, block, n);
    }
    if (network_.flow().arcs().size() > MaxFlow::max_arcs)
      return {};
    Motion motion = network_.cut(MaxFlow::Cut::smallest_sink_side);
    log_.record(network_);
    for (const MaxFlow::Arc &arc : network_.flow().arcs())
      if (network_.flow().is_cut(arc))
        gain -= arc.capacity;
    return {std::move(motion), gain};
  }

private:
  void supply_entry(ExprId expr, BlockId b, NodeId entry) {
    const Span<EdgeId> preds = problem_.graph.preds(b);
    const Weight hold = preds.empty() ? MaxFlow::infinite : prices_.hold(expr, b);
    if (hold > 0)
      network_.add_arc(MaxFlow::source, entry, hold, other);
    // No gain could pay for this block, so what lies above it does not matter.
    if (hold >= ceiling_)
      return;
    for (const EdgeId e : preds) {
      const Weight insert =
          problem_.barred.test(e, expr) ? MaxFlow::infinite : prices_.insert(expr, e);
      network_.add_arc(exit_node(expr, problem_.graph.from(e)), entry, insert,
                       {Role::insert, e});
    }
  }

  // A block that leaves the expression alone needs no second node.
  NodeId exit_node(ExprId expr, BlockId b) {
    if (problem_.avloc.test(b, expr))
      return network_.exit_of(b);
    return problem_.kill.test(b, expr) ? MaxFlow::source : network_.entry_of(b);
  }

  void supply_exit(ExprId expr, BlockId b, NodeId exit) {
    const bool may_pass_through =
        !problem_.kill.test(b, expr) && prices_.keep(expr, b) > 0;
    network_.add_arc(may_pass_through ? network_.entry_of(b) : MaxFlow::source, exit,
                     prices_.save(expr, b), other);
  }

  const Problem &problem_;
  const Prices &prices_;
  NetworkLog &log_;
  UpwardExposed u_blocks_;
  CutNetwork network_;
  // The most that the current expression can gain.
  Weight ceiling_ = 0;
};

} // namespace

Plan priced_motion(const Problem &problem, Span<ExprId> exprs, Prices &prices,
                   NetworkLog &log) {
  PricedPlacer placer(problem, prices, log);
  std::vector<std::pair<Motion, Weight>> bids;
  for (const ExprId expr : exprs)
    if (auto bid = placer.place(expr); bid.second > 0)
      bids.push_back(std::move(bid));
  std::stable_sort(bids.begin(), bids.end(),
                   [](const auto &a, const auto &b) { return a.second > b.second; });

  Plan plan;
  LiveRange range(problem);
  for (auto &bid : bids) {
    if (!plan.empty())
      bid = placer.place(bid.first.expr);
    auto &[motion, gain] = bid;
    if (gain <= 0)
      continue;
    range.analyse(motion);
    motion.saves = range.saves();
    prices.commit(motion, range.blocks());
    plan.push_back(std::move(motion));
  }
  return plan;
}

} // namespace preplus
