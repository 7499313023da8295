#include "core/resource/resource-motion.h"

#include <utility>

#include "core/resource/guards.h"
#include "core/motion/measures.h"
#include "core/placement/pde.h"
#include "core/resource/resource-placer.h"

namespace preplus {

namespace {

using Free = ResourcePlacer::Free;

// PLACE makes the motion of an expression, given where its unit is FREE.
template <typename Place>
Plan place_each(const Problem &problem, Span<ExprId> exprs, Units &units,
                NetworkLog &log, Place place) {
  Plan plan;
  for (const ExprId expr : exprs) {
    if (log.exhausted())
      break;
    bool met_busy_unit = false;
    Motion motion = place(expr, [&](EdgeId e) {
      const bool is_free = units.is_free(expr, e);
      met_busy_unit |= !is_free;
      return is_free;
    });
    // Two insertions may have counted on one slot.
    if (!std::all_of(motion.inserts.begin(), motion.inserts.end(),
                     [&](EdgeId e) { return units.claim(expr, e); })) {
      motion = {expr, {}, {}, {}};
      met_busy_unit = true;
    }
    if (met_busy_unit && log.refused) {
      // An explanation must neither spend the budget, nor give reasons of its own.
      NetworkLog real = std::exchange(log, {});
      const Motion ideal = place(expr, [](EdgeId) { return true; });
      log = std::move(real);
      if (evaluations_saved(problem, ideal) > evaluations_saved(problem, motion))
        log.refused(expr, "no functional unit is free where it would go");
    }
    if (!motion.deletes.empty())
      plan.push_back(std::move(motion));
  }
  return plan;
}

class Sinker {
public:
  Sinker(const Problem &problem, const PathSets *paths, const Predication &predication,
         NetworkLog &log)
      : problem_(problem), predication_(predication), log_(log),
        holds_(holding(problem)), placer_(problem, paths, log) {}

  Motion place(ExprId expr, const Free &is_free) {
    const auto holds = [&](EdgeId e) {
      return holds_.test(problem_.graph.to(e), expr);
    };
    Motion bold = placer_.place(expr, is_free);
    if (std::all_of(bold.inserts.begin(), bold.inserts.end(), holds))
      return bold;
    Motion plain =
        placer_.place(expr, [&](EdgeId e) { return holds(e) && is_free(e); });
    const Weight advantage =
        evaluations_saved(problem_, bold) - evaluations_saved(problem_, plain);
    if (advantage <= 0)
      return plain;
    const char *refusal = predicate(bold, advantage);
    if (refusal && log_.refused)
      log_.refused(expr, refusal);
    return refusal ? plain : bold;
  }

private:
  // Gives MOTION its predicates, for less than ADVANTAGE; or returns why it cannot.
  const char *predicate(Motion &motion, Weight advantage) {
    if (!guards_)
      guards_.emplace(problem_, holds_);
    for (const EdgeId e : motion.inserts) {
      if (holds_.test(problem_.graph.to(e), motion.expr))
        continue;
      const EdgeId guard = guards_->find(motion, e, log_);
      if (guard == no_id)
        return "it needs a predicate, and no one branch tells the paths that assign it";
      motion.predicates.push_back({e, guard});
      const PredicationTerms terms =
          predication_(motion.expr, motion.predicates.back());
      if (terms.refusal)
        return terms.refusal;
      advantage -= terms.overhead;
    }
    return advantage > 0 ? nullptr : "its predicate would cost more than sinking saves";
  }

  const Problem &problem_;
  const Predication &predication_;
  NetworkLog &log_;
  BitMatrix holds_;
  ResourcePlacer placer_;
  std::optional<GuardFinder> guards_;
};

} // namespace

Plan resource_sensitive_hoisting(const Problem &problem, Span<ExprId> exprs,
                                 const PathSets *paths, Units &units, NetworkLog &log) {
  ResourcePlacer placer(problem, paths, log);
  return place_each(problem, exprs, units, log, [&](ExprId expr, const Free &is_free) {
    return placer.place(expr, is_free);
  });
}

Plan resource_sensitive_sinking(const Problem &problem, Span<ExprId> exprs,
                                const PathSets *paths, Units &units,
                                const Predication &predication, NetworkLog &log) {
  Sinker sinker(problem, paths, predication, log);
  return place_each(problem, exprs, units, log, [&](ExprId expr, const Free &is_free) {
    return sinker.place(expr, is_free);
  });
}

} // namespace preplus
