#include "core/resource/resource-placer.h"

#include "core/resource/cost-benefit.h"
#include "core/motion/measures.h"

namespace preplus {

ResourcePlacer::ResourcePlacer(const Problem &problem, const PathSets *paths,
                               NetworkLog &log)
    : problem_(problem), graph_(problem.graph), paths_(paths), log_(log),
      avout_(availability(problem)), uses_(problem), range_(problem),
      asked_(graph_.num_edges()), taking_(asked_), region_(graph_.num_blocks()),
      unavailable_(region_), unsafe_(region_), enabled_(region_), carriers_(region_),
      needed_(region_) {}

Motion ResourcePlacer::place(ExprId expr, const Free &is_free) {
  expr_ = expr;
  is_free_ = &is_free;
  asked_.clear();
  taking_.clear();
  enabled_.clear();

  find_region();
  resource_availability();
  Motion motion = transformation();
  if (paths_) {
    // Counts that do not conserve flow can make even a safe motion look like a loss.
    // Speculation must then still beat doing nothing.
    if (evaluations_saved(problem_, motion) < 0)
      motion = {expr, {}, {}, {}};
    enable_speculation();
  }
  if (enabled_.size() != 0) {
    // The analysis weighs one branch at a time, but its verdict also enables earlier
    // ones, which may be far hotter.
    Motion speculative = transformation();
    if (evaluations_saved(problem_, speculative) > evaluations_saved(problem_, motion))
      motion = std::move(speculative);
  }
  range_.analyse(motion);
  motion.saves = range_.saves();
  return motion;
}

bool ResourcePlacer::takes(EdgeId e) {
  if (asked_.insert(e) && !problem_.barred.test(e, expr_) && (*is_free_)(e))
    taking_.insert(e);
  return taking_.contains(e);
}

void ResourcePlacer::find_region() {
  region_.assign(uses_.of(expr_));
  extend(graph_, Direction::backward, region_, [&](EdgeId e) {
    ++log_.searched;
    return passes(graph_.from(e));
  });
}

// Section 2.2.  Working forward from the kills asks for few schedules, since it stops
// at the first FREE edges.
void ResourcePlacer::resource_availability() {
  const auto starves = [&](EdgeId e) {
    return !supplies(graph_.from(e)) && !passes(graph_.from(e)) && !takes(e);
  };
  unavailable_.clear();
  for (const BlockId b : region_.members()) {
    const Span<EdgeId> preds = graph_.preds(b);
    if (preds.empty() || std::any_of(preds.begin(), preds.end(), starves))
      unavailable_.insert(b);
  }
  for (std::size_t i = 0; i < unavailable_.size(); ++i)
    starve_successors(unavailable_[i], unavailable_);
}

// Nothing can be hoisted to the entry of B, so its successors depend on their edges.
void ResourcePlacer::starve_successors(BlockId b, IdSet &starved) {
  if (passes(b))
    for (const EdgeId e : graph_.succs(b))
      if (region_.contains(graph_.to(e)) && !starved.contains(graph_.to(e)) &&
          !takes(e))
        starved.insert(graph_.to(e));
}

// Section 3.2.  Once enabled at a branch, speculation stays enabled at earlier ones.
void ResourcePlacer::enable_speculation() {
  const auto optimizable = [&](BlockId b) {
    if (supplies(b))
      return Effect::grants;
    return passes(b) && !unavailable_.contains(b) ? Effect::passes : Effect::denies;
  };
  const auto anticipated = [&](BlockId b) {
    if (!region_.contains(b) || unavailable_.contains(b))
      return Effect::denies;
    return problem_.antloc.test(b, expr_) ? Effect::grants : Effect::passes;
  };
  enabled_.assign(
      profitable_branches(graph_, *paths_, region_, optimizable, anticipated, log_));
  extend(graph_, Direction::backward, enabled_,
         [&](EdgeId e) { return optimizable(graph_.from(e)) == Effect::passes; });
}

// A FREE unit is of no use above a point that is not down-safe, so that counts as a
// kill for resource availability.
void ResourcePlacer::down_safety() {
  const auto doubt = [&](BlockId b) {
    if (passes(b) && !enabled_.contains(b))
      unsafe_.insert(b);
  };
  unsafe_.assign(unavailable_.members());
  for (const BlockId b : region_.members())
    for (const EdgeId e : graph_.succs(b))
      if (!region_.contains(graph_.to(e)))
        doubt(b);
  for (std::size_t i = 0; i < unsafe_.size(); ++i) {
    for (const EdgeId e : graph_.preds(unsafe_[i]))
      doubt(graph_.from(e));
    starve_successors(unsafe_[i], unsafe_);
  }
}

// The temporary is worth having in a down-safe block that some path brings the value
// to, and costs nothing in a block that all do.  An edge into those that has no FREE
// unit passes the need to the block before it.
void ResourcePlacer::find_carriers() {
  const auto brings = [&](EdgeId e) {
    const BlockId from = graph_.from(e);
    return supplies(from) || (passes(from) && carriers_.contains(from));
  };
  const auto offer = [&](BlockId b) {
    const Span<EdgeId> preds = graph_.preds(b);
    if (!unsafe_.contains(b) || std::all_of(preds.begin(), preds.end(), brings))
      carriers_.insert(b);
  };
  carriers_.clear();
  for (const BlockId b : region_.members())
    if (std::any_of(graph_.preds(b).begin(), graph_.preds(b).end(), brings))
      offer(b);
  for (std::size_t i = 0; i < carriers_.size(); ++i) {
    const BlockId b = carriers_[i];
    for (const EdgeId e : graph_.preds(b))
      if (!brings(e) && !takes(e))
        carriers_.insert(graph_.from(e));
    if (passes(b))
      for (const EdgeId e : graph_.succs(b))
        if (region_.contains(graph_.to(e)))
          offer(graph_.to(e));
  }
}

Motion ResourcePlacer::transformation() {
  down_safety();
  find_carriers();
  Motion motion{expr_, {}, {}, {}};
  for (const BlockId b : uses_.of(expr_))
    if (carriers_.contains(b))
      motion.deletes.push_back(b);
  needed_.assign(motion.deletes);
  extend(graph_, Direction::backward, needed_, [&](EdgeId e) {
    const BlockId from = graph_.from(e);
    const bool carried = passes(from) && carriers_.contains(from);
    if (!carried && !supplies(from))
      motion.inserts.push_back(e);
    return carried;
  });
  return motion;
}

} // namespace preplus
