// Finds the points at which a precondition holds, by following its plan.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_SEARCH_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_SEARCH_H

#include "core/gospel/search-plan.h"
#include "gimple-passes/gospel/evaluator.h"

namespace preplus::gospel {

// A value for a precondition's first name.  It outlives a change to the graph.
struct Start {
  gimple *statement = nullptr;
  int loop = 0;
};

class Search {
public:
  Search(const std::vector<Step> &plan, Evaluator &evaluator)
      : plan_(plan), evaluator_(evaluator), program_(evaluator.program) {}

  // Statements come after their dominators, and loops before those inside them.
  std::vector<Start> starts();
  bool starts_with_statement() const { return !is_loop(plan_[0].binders[0]); }

  // Calls FOUND, until it is false, with the names bound to each point that has this
  // START.  It may edit statements, but must stop the search if it changes the graph.
  // Returns false if the budget ran out.
  bool from(const Start &start, const std::function<bool()> &found);

  // The names that `any' binds, which make up a point.
  std::vector<NameId> chosen_names() const;
  location_t location_of(NameId name);

private:
  using Next = std::function<bool()>;

  bool is_loop(const Binder &binder) const;
  bool continue_at(std::size_t index);
  bool choose(std::size_t index);
  bool holds(const Step &step);
  bool still_holds(std::size_t steps);
  bool is_satisfied(const Binder &binder);
  bool each_match(const std::vector<Binder> &binders, std::size_t index,
                  const Next &next);
  bool each_statement_for(const Binder &binder, const Visitor &visit);
  std::vector<gimple *> statements_for(const Binder &binder);
  std::vector<class loop *> loops_for(const Binder &binder);

  const std::vector<Step> &plan_;
  Evaluator &evaluator_;
  Program &program_;
  const Next *found_ = nullptr;
};

} // namespace preplus::gospel

#endif
