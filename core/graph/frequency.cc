#include "core/graph/frequency.h"

#include <algorithm>
#include <utility>

namespace preplus {

FrequencyAnalysis::FrequencyAnalysis(const FlowGraph &graph,
                                     const std::vector<Count> &edge_count)
    : graph_(graph), edge_count_(edge_count), rank_(graph.ranks()),
      reduced_(graph.num_blocks()) {}

void FrequencyAnalysis::pose(std::function<Carries(EdgeId)> carries) {
  carries_ = std::move(carries);
  reduced_.clear();
  equations_.clear();
}

// The weights are counts, until break_loop scales them.
FrequencyAnalysis::Sum FrequencyAnalysis::flow_function(std::uint32_t rank) {
  Sum sum;
  for (const EdgeId e : graph_.preds(graph_.order()[rank])) {
    ++work_;
    if (edge_count_[e] == 0)
      continue;
    const auto count = static_cast<double>(edge_count_[e]);
    const Carries carries = carries_(e);
    if (carries == Carries::as_source)
      sum.unknowns[rank_[graph_.from(e)]] += count;
    else
      (carries == Carries::always ? sum.always : sum.never) += count;
  }
  return sum;
}

// Replaces the last unknown of SUM by its equation, which must be reduced.
void FrequencyAnalysis::substitute(Sum &sum) {
  const auto [rank, weight] = *sum.unknowns.rbegin();
  sum.unknowns.erase(rank);
  const Sum &equation = equations_[reduced_.position(rank)];
  sum.always += weight * equation.always;
  sum.never += weight * equation.never;
  for (const auto &[earlier, part] : equation.unknowns)
    sum.unknowns[earlier] += weight * part;
  work_ += 1 + equation.unknowns.size();
}

// 1 - r is the sum of the other weights.  Found that way, it stays accurate when r is
// all but 1.
void FrequencyAnalysis::break_loop(Sum &sum, std::uint32_t rank) {
  sum.unknowns.erase(rank);
  double others = sum.always + sum.never;
  for (const auto &term : sum.unknowns)
    others += term.second;
  if (others == 0) {
    sum = {0, 1, {}};
    return;
  }
  sum.always /= others;
  sum.never /= others;
  for (auto &term : sum.unknowns)
    term.second /= others;
}

// Substitutes backwards from the back edges into RANK, until only it and earlier blocks
// are left.  Each loop met on the way is reduced first, so the ranks on the stack rise.
const FrequencyAnalysis::Sum &FrequencyAnalysis::reduce_loop(std::uint32_t rank) {
  std::vector<std::pair<std::uint32_t, Sum>> stack;
  if (!reduced_.contains(rank))
    stack.emplace_back(rank, flow_function(rank));
  while (!stack.empty()) {
    auto &[head, sum] = stack.back();
    const std::uint32_t last = sum.unknowns.empty() ? 0 : sum.unknowns.rbegin()->first;
    if (last <= head) {
      break_loop(sum, head);
      reduced_.insert(head);
      equations_.push_back(std::move(sum));
      stack.pop_back();
    } else if (reduced_.contains(last)) {
      substitute(sum);
    } else {
      stack.emplace_back(last, flow_function(last));
    }
  }
  return equations_[reduced_.position(rank)];
}

std::vector<double> FrequencyAnalysis::exhaustive() {
  const std::vector<BlockId> &order = graph_.order();
  std::vector<double> probability(order.size());
  for (std::uint32_t rank = 0; rank < order.size(); ++rank) {
    const Sum &equation = reduce_loop(rank);
    double p = equation.always;
    for (const auto &[earlier, weight] : equation.unknowns)
      p += weight * probability[order[earlier]];
    probability[order[rank]] = std::min(p, 1.0);
  }
  return probability;
}

// Terms are dropped only outside loops: inside, the division would magnify the loss.
double FrequencyAnalysis::on_demand(Span<Term> query, double epsilon) {
  // One term may take this part of the slack, so that some is left for the others.
  constexpr double largest_drop = 0.125;
  Sum sum;
  double kept = 0;
  for (const Term &term : query) {
    sum.unknowns[rank_[term.block]] += term.weight;
    kept += term.weight;
  }
  double slack = epsilon * kept;
  while (!sum.unknowns.empty() && kept - sum.always - sum.never >= slack) {
    const auto [rank, weight] = *sum.unknowns.rbegin();
    if (weight <= largest_drop * slack) {
      slack -= weight;
      kept -= weight;
      sum.unknowns.erase(rank);
    } else {
      reduce_loop(rank);
      substitute(sum);
    }
  }
  return sum.always;
}

} // namespace preplus
