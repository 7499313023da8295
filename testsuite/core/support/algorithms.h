// The placement algorithms, under one signature.

#ifndef PREPLUS_TESTSUITE_CORE_SUPPORT_ALGORITHMS_H
#define PREPLUS_TESTSUITE_CORE_SUPPORT_ALGORITHMS_H

#include <map>
#include <numeric>

#include "core/cmp/cmp.h"
#include "core/placement/lcm.h"
#include "core/placement/mcpre.h"
#include "core/resource/resource-motion.h"

namespace preplus::test {

using Algorithm = Plan (*)(const Problem &);

inline std::vector<ExprId> all_exprs(const Problem &problem) {
  std::vector<ExprId> exprs(problem.num_exprs());
  std::iota(exprs.begin(), exprs.end(), 0);
  return exprs;
}

inline Plan run_lcm(const Problem &problem) {
  return lazy_code_motion(problem, all_exprs(problem));
}

inline Plan run_mc_pre(const Problem &problem) {
  NetworkLog log;
  return mc_pre(problem, all_exprs(problem), log);
}

inline Plan run_mc_pre_comp(const Problem &problem) {
  NetworkLog log;
  return mc_pre_comp(problem, all_exprs(problem), log);
}

inline Plan run_cm_pre(const Problem &problem) {
  return cm_pre(problem, all_exprs(problem));
}

inline Plan run_cmp_pre(const Problem &problem) {
  NetworkLog log;
  return cmp_pre(problem, all_exprs(problem), log);
}

inline Plan run_partial_cmp_pre(const Problem &problem) {
  NetworkLog log;
  return partial_cmp_pre(problem, all_exprs(problem), log);
}

// The free slots on each edge.  An edge that is not listed has no end of them.
class Slots final : public Units {
public:
  std::map<EdgeId, int> left;

  bool is_free(ExprId, EdgeId e) override { return left.count(e) == 0 || left[e] > 0; }
  bool claim(ExprId, EdgeId e) override { return left.count(e) == 0 || left[e]-- > 0; }
};

// With estimated paths, and a unit free everywhere.
inline Plan run_resource(const Problem &problem) {
  const PathSets paths(problem.graph,
                       estimate_hot_paths(problem.graph, problem.edge_count));
  Slots slots;
  NetworkLog log;
  return resource_sensitive_hoisting(problem, all_exprs(problem), &paths, slots, log);
}

} // namespace preplus::test

#endif
