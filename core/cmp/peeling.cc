#include "core/cmp/peeling.h"

#include "core/graph/dataflow.h"

namespace preplus {

namespace {

// A longer path has lost most of its flow to side exits.
constexpr std::size_t max_no_path_blocks = 4;

EdgeId hottest(const Problem &problem, Span<EdgeId> edges) {
  return *std::max_element(edges.begin(), edges.end(), [&](EdgeId a, EdgeId b) {
    return problem.edge_count[a] < problem.edge_count[b];
  });
}

} // namespace

Peeler::Peeler(const Problem &problem, const CopyRules &rules, double epsilon)
    : problem_(problem), rules_(rules), epsilon_(epsilon),
      frequency_(problem.graph, problem.edge_count), inner_(problem.graph.num_edges()),
      reached_(problem.graph.num_blocks()), copied_(problem.graph.num_blocks()) {}

bool Peeler::can_enter_copy(EdgeId e) const {
  return !rules_.fixed[e] && !rules_.uncopyable[problem_.graph.to(e)];
}

// The part of FLOWS, each out of a block, that would leave the copy of the block.
double Peeler::flow_in_copy(const Duplication &duplication,
                            Span<FrequencyAnalysis::Term> flows, double epsilon) {
  frequency_.pose([&](EdgeId e) { return duplication.carries(e); });
  return frequency_.on_demand(flows, epsilon);
}

// Rem(R): each use's count, times the probability that the value is available to it.
double Peeler::rem(const CmpRegion &region, const Duplication &duplication) {
  std::vector<FrequencyAnalysis::Term> uses;
  for (const CmpRegion::Use &use : region.uses)
    if (copied_.contains(use.block))
      uses.push_back({use.block, static_cast<double>(use.count)});
  return flow_in_copy(duplication, uses, epsilon_);
}

Peel Peeler::must_paths(const CmpRegion &region, Count least) {
  const FlowGraph &graph = problem_.graph;
  const auto usable = [&](EdgeId e) {
    return can_enter_copy(e) && problem_.edge_count[e] >= least;
  };
  inner_.assign(region.inner);
  reached_.clear();
  for (const EdgeId e : region.must_entries)
    if (usable(e))
      reached_.insert(graph.to(e));
  extend(graph, Direction::forward, reached_,
         [&](EdgeId e) { return inner_.contains(e) && usable(e); });

  copied_.clear();
  for (const CmpRegion::Use &use : region.uses)
    if (use.count >= least && reached_.contains(use.block))
      copied_.insert(use.block);
  extend(graph, Direction::backward, copied_, [&](EdgeId e) {
    return inner_.contains(e) && usable(e) && reached_.contains(graph.from(e));
  });

  // Colder edges between these blocks come along for nothing.
  Peel peel;
  Duplication &duplication = peel.duplication;
  duplication.blocks = copied_.members();
  for (const EdgeId e : region.must_entries)
    if (can_enter_copy(e) && copied_.contains(graph.to(e)))
      duplication.diverted.push_back(e);
  for (const EdgeId e : region.inner)
    if (can_enter_copy(e) && copied_.contains(graph.from(e)) &&
        copied_.contains(graph.to(e)))
      duplication.inner.push_back(e);
  duplication.sort();
  peel.benefit = rem(region, duplication);
  return peel;
}

// What speculation saves in the originals of REGION, once a NO path has its own copy.
// The side exits of that copy are new NO entries, and its uses are not served.
double Peeler::speculation_after(const CmpRegion &region,
                                 const Duplication &duplication) {
  const auto barred = [&](EdgeId e) { return problem_.barred.test(e, region.expr); };
  Weight gain = region.total_uses();
  for (const EdgeId e : region.no_entries)
    if (duplication.carries(e) == Carries::never) {
      if (barred(e))
        return 0;
      gain -= problem_.edge_count[e];
    }

  std::vector<FrequencyAnalysis::Term> losses;
  for (const EdgeId e : region.inner)
    if (const BlockId from = problem_.graph.from(e);
        copied_.contains(from) && duplication.carries(e) == Carries::never) {
      if (barred(e))
        return 0;
      losses.push_back({from, static_cast<double>(problem_.edge_count[e])});
    }
  for (const CmpRegion::Use &use : region.uses)
    if (copied_.contains(use.block))
      losses.push_back({use.block, static_cast<double>(use.count)});
  // To underestimate these would overestimate the gain.
  return static_cast<double>(gain) - flow_in_copy(duplication, losses, 0);
}

std::vector<Peel> Peeler::no_paths(const CmpRegion &region) {
  const FlowGraph &graph = problem_.graph;
  std::vector<Peel> peels;
  Duplication path;
  inner_.assign(region.inner);
  copied_.clear();
  EdgeId e = hottest(problem_, region.no_entries);
  while (copied_.size() < max_no_path_blocks && can_enter_copy(e) &&
         copied_.insert(graph.to(e))) {
    const BlockId b = graph.to(e);
    (path.blocks.empty() ? path.diverted : path.inner).push_back(e);
    path.blocks.push_back(b);
    path.sort();
    if (const double gain = speculation_after(region, path); gain > 0)
      peels.push_back({path, gain});

    std::vector<EdgeId> onward;
    std::copy_if(graph.succs(b).begin(), graph.succs(b).end(),
                 std::back_inserter(onward),
                 [&](EdgeId next) { return inner_.contains(next); });
    if (onward.empty())
      break;
    e = hottest(problem_, onward);
  }
  return peels;
}

} // namespace preplus
