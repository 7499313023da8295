// Genesis: turns a precondition into a plan for finding its points.
//
// Trying every statement for every name would take polynomial time.  So each name draws
// its candidates from the narrowest source that its conditions imply, and each
// condition is tested as soon as its names are bound.  A source may offer too much,
// since every condition is still tested, but never too little.

#ifndef PREPLUS_CORE_GOSPEL_SEARCH_PLAN_H
#define PREPLUS_CORE_GOSPEL_SEARCH_PLAN_H

#include "core/gospel/specification.h"

namespace preplus::gospel {

// For a name X, from the widest to the narrowest.
enum class Source {
  scope,     // Everything in the scope.
  sinks,     // dep(subject, X), of any kind.
  sources,   // flow_dep(X, subject).
  equal_rhs, // X.rhs == subject.rhs.
  exactly,   // X == subject.
};

// Finds the values of one name.  It points into the specification.
struct Binder {
  NameId name;
  Source source = Source::scope;
  const Node *subject = nullptr;
  // The kind of dependence, for `sinks'.
  Op dependence = Op::dep;
  // From mem(X, scope).  Null for the whole function.
  const Node *scope = nullptr;
  // Those that can be tested once this name is bound.
  std::vector<const LoopPair *> pairs;
  std::vector<const Node *> conditions;
};

// An `any' has one binder; a clause with several names becomes several steps.
struct Step {
  Quantifier quantifier;
  std::vector<Binder> binders;
};

std::vector<Step> plan_search(const Specification &specification);

} // namespace preplus::gospel

#endif
