#include "core/cmp/restructurer.h"

#include <utility>

#include "core/cmp/reducibility.h"

namespace preplus {

namespace {

// Building a graph and its dominators, in passes over a bit vector of one word.
constexpr std::size_t work_per_rebuilt_edge = 4;

bool allowed(const CopyRules &rules, const Duplication &duplication) {
  const auto none = [](const std::vector<std::uint32_t> &ids,
                       const std::vector<bool> &marked) {
    return std::none_of(ids.begin(), ids.end(), [&](auto id) { return marked[id]; });
  };
  return none(duplication.blocks, rules.uncopyable) &&
         none(duplication.diverted, rules.fixed) &&
         none(duplication.inner, rules.fixed);
}

BitMatrix by_origin(const BitMatrix &matrix, Span<std::uint32_t> origins) {
  BitMatrix result(origins.size(), matrix.columns());
  for (std::size_t row = 0; row < origins.size(); ++row)
    std::copy_n(matrix[origins[row]], matrix.words(), result[row]);
  return result;
}

} // namespace

Problem restructured(const Problem &problem, const Restructuring &copies) {
  const std::vector<BlockId> &origins = copies.block_origin;
  const Hazards &hazards = problem.hazards;
  Problem result;
  result.graph = copies.graph;
  result.block_count = copies.block_counts(problem.block_count);
  result.edge_count = copies.edge_counts(problem.edge_count);
  result.antloc = by_origin(problem.antloc, origins);
  result.avloc = by_origin(problem.avloc, origins);
  result.kill = by_origin(problem.kill, origins);
  result.barred = by_origin(problem.barred, copies.edge_origin);
  result.hazards = {hazards.guarded, by_origin(hazards.witness_first, origins),
                    by_origin(hazards.witness_last, origins),
                    by_origin(hazards.interrupts, origins)};
  return result;
}

Restructurer::Restructurer(const Problem &problem, const CopyRules &rules,
                           double epsilon, CopyBudget &budget)
    : original_(problem), original_rules_(rules), epsilon_(epsilon), budget_(budget),
      refused_(problem.num_exprs()), rules_(rules) {
  analyse();
}

void Restructurer::spend(std::size_t work) {
  budget_.work -= std::min(work, budget_.work);
}

// Step 1, and its repetition inside the copies for the other expressions.
void Restructurer::analyse() {
  spend(problem().graph.num_edges() * problem().words() +
        (peeler_ ? peeler_->work() : 0));
  finder_.emplace(problem());
  peeler_.emplace(problem(), rules_, epsilon_);
}

std::vector<CmpRegion> Restructurer::regions(ExprId expr) {
  std::vector<CmpRegion> found = finder_->regions(expr);
  for (const CmpRegion &region : found)
    spend(region.edges());
  return found;
}

// The next duplication that COPIES needs to be reducible; empty if it needs none.  A
// cycle of copies is a cycle of their origins, whose header comes first in the order.
Duplication Restructurer::extension(const Restructuring &copies,
                                    const CopyRules &rules) const {
  const std::vector<BlockId> loop = irreducible_loop(copies.graph);
  if (loop.empty())
    return {};
  const std::vector<std::uint32_t> rank = original_.graph.ranks();
  const BlockId old_header =
      *std::min_element(loop.begin(), loop.end(), [&](BlockId a, BlockId b) {
        return rank[copies.block_origin[a]] < rank[copies.block_origin[b]];
      });
  return single_entry_extension(copies.graph, rules, loop, old_header);
}

std::optional<CopyRefusal::Reason>
Restructurer::duplicate(const Peel &peel, const std::vector<ExprId> &exprs,
                        std::size_t worthwhile) {
  if (peel.duplication.blocks.empty())
    return CopyRefusal::uncopyable;
  if (!reducible_) {
    reducible_ = irreducible_loop(original_.graph).empty();
    plan_.copies = Restructuring(original_.graph);
  }

  CopyStep step = {exprs, 0, 0, peel.benefit};
  std::optional<Restructuring> copies;
  std::optional<CopyRules> rules;
  for (Duplication next = peel.duplication; !next.blocks.empty();) {
    step.blocks += next.blocks.size();
    step.size += (rules ? *rules : rules_).size_of(next.blocks);
    if (rules && !allowed(*rules, next))
      return CopyRefusal::irreducible;
    if (step.size > worthwhile)
      return CopyRefusal::unprofitable;
    if (step.size > budget_.growth)
      return CopyRefusal::growth;
    if (exhausted())
      return CopyRefusal::work;
    const Restructuring &before = copies ? *copies : plan_.copies;
    spend(work_per_rebuilt_edge * before.graph.num_edges());
    copies = before.with(next, before.edge_counts(original_.edge_count));
    rules = restructured(original_rules_, *copies);
    next = *reducible_ ? extension(*copies, *rules) : Duplication();
  }

  budget_.growth -= step.size;
  --budget_.steps;
  plan_.steps.push_back(std::move(step));
  plan_.copies = std::move(*copies);
  rules_ = std::move(*rules);
  problem_ = restructured(original_, plan_.copies);
  analyse();
  return std::nullopt;
}

void Restructurer::refuse(ExprId expr, CopyRefusal::Reason reason) {
  if (refused_.insert(expr))
    plan_.refusals.push_back({expr, reason});
}

CopyPlan Restructurer::finish() && {
  if (plan_.steps.empty())
    plan_.copies = Restructuring();
  return std::move(plan_);
}

} // namespace preplus
