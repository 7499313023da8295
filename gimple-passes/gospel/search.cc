#include "gimple-passes/gospel/search.h"

namespace preplus::gospel {

namespace {

// What each statement of a start adds to the budget.
constexpr int steps_per_statement = 300;

// Appends the loops inside PARENT, in the order of the source as far as it is known.
void add_loops_in(class loop *parent, bool is_deep, std::vector<class loop *> &loops) {
  std::vector<class loop *> children;
  for (class loop *child = parent->inner; child; child = child->next)
    children.push_back(child);
  std::sort(children.begin(), children.end(), [](class loop *a, class loop *b) {
    return a->header->index < b->header->index;
  });
  for (class loop *child : children) {
    loops.push_back(child);
    if (is_deep)
      add_loops_in(child, true, loops);
  }
}

// GCC uses a deleted PHI again, perhaps for memory.
bool is_there(gimple *stmt) { return gimple_bb(stmt) && is_visible(stmt); }

} // namespace

bool Search::is_loop(const Binder &binder) const {
  return evaluator_.specification.names[binder.name].type == Type::loop;
}

std::vector<class loop *> Search::loops_for(const Binder &binder) {
  class loop *parent = current_loops->tree_root;
  bool is_deep = true;
  if (binder.scope && binder.scope->op == Op::body)
    parent = evaluator_.loop(*binder.scope);
  for (const LoopPair *pair : binder.pairs)
    if (pair->second == binder.name) {
      class loop *first = evaluator_.bindings[pair->first].loop;
      parent = pair->pairing == Pairing::adjacent ? loop_outer(first) : first;
      is_deep = pair->pairing == Pairing::nested;
    }
  std::vector<class loop *> loops;
  add_loops_in(parent, is_deep, loops);
  program_.budget.spend(loops.size());
  return loops;
}

bool Search::each_statement_for(const Binder &binder, const Visitor &visit) {
  if (binder.source == Source::scope)
    return evaluator_.each(binder.scope, visit);
  if (binder.source == Source::sinks)
    return evaluator_.each_sink(binder.dependence, *binder.subject, binder.scope,
                                visit);
  gimple *subject = evaluator_.statement(*binder.subject);
  if (!subject)
    return true;
  if (binder.source == Source::sources)
    return evaluator_.each_source(subject, binder.scope, visit);
  return binder.source == Source::equal_rhs ? program_.each_with_rhs_of(subject, visit)
                                            : visit(subject);
}

// Each comes once.
std::vector<gimple *> Search::statements_for(const Binder &binder) {
  std::vector<gimple *> statements;
  std::unordered_set<gimple *> seen;
  each_statement_for(binder, [&](gimple *stmt) {
    if (binder.source == Source::scope || seen.insert(stmt).second)
      statements.push_back(stmt);
    return true;
  });
  return statements;
}

bool Search::is_satisfied(const Binder &binder) {
  const std::vector<Binding> &bindings = evaluator_.bindings;
  if (!program_.budget.spend() ||
      (!is_loop(binder) && !is_there(bindings[binder.name].statement)))
    return false;
  for (const LoopPair *pair : binder.pairs)
    if (!evaluator_.loops.are_paired(pair->pairing, bindings[pair->first].loop,
                                     bindings[pair->second].loop))
      return false;
  return std::all_of(
      binder.conditions.begin(), binder.conditions.end(),
      [&](const Node *condition) { return evaluator_.truth(*condition); });
}

// Calls NEXT, which edits nothing, with each way to bind BINDERS from INDEX on.
bool Search::each_match(const std::vector<Binder> &binders, std::size_t index,
                        const Next &next) {
  if (index == binders.size())
    return next();
  const Binder &binder = binders[index];
  Binding &binding = evaluator_.bindings[binder.name];
  const auto go_on = [&] {
    return is_satisfied(binder) ? each_match(binders, index + 1, next)
                                : !program_.budget.is_spent();
  };
  if (!is_loop(binder))
    return each_statement_for(
        binder, [&](gimple *stmt) { return binding.statement = stmt, go_on(); });
  const std::vector<class loop *> loops = loops_for(binder);
  return std::all_of(loops.begin(), loops.end(),
                     [&](class loop *loop) { return binding.loop = loop, go_on(); });
}

// The name of an `any' must be bound.  That of an `all' gets its set.
bool Search::holds(const Step &step) {
  const Binder &binder = step.binders[0];
  if (step.quantifier == Quantifier::any)
    return is_satisfied(binder);
  if (step.quantifier == Quantifier::no)
    return each_match(step.binders, 0, [] { return false; });
  Binding &binding = evaluator_.bindings[binder.name];
  binding.set.clear();
  for (gimple *stmt : statements_for(binder))
    if (binding.statement = stmt; is_satisfied(binder))
      binding.set.push_back(stmt);
  return true;
}

bool Search::still_holds(std::size_t steps) {
  return std::all_of(plan_.begin(), plan_.begin() + steps,
                     [&](const Step &step) { return holds(step); });
}

// Tries each candidate for the `any' at INDEX.  Returns false to stop the search.
bool Search::choose(std::size_t index) {
  const Binder &binder = plan_[index].binders[0];
  Binding &binding = evaluator_.bindings[binder.name];
  std::size_t version = program_.version();
  bool goes_on = true;
  // An application may have undone what the earlier steps found.
  const auto try_candidate = [&] {
    goes_on =
        is_satisfied(binder) ? continue_at(index + 1) : !program_.budget.is_spent();
    return goes_on &&
           (std::exchange(version, program_.version()) == program_.version() ||
            still_holds(index));
  };
  const auto try_statement = [&](gimple *stmt) {
    return binding.statement = stmt, try_candidate();
  };
  if (is_loop(binder)) {
    for (class loop *loop : loops_for(binder))
      if (binding.loop = loop; !try_candidate())
        break;
  } else if (binder.source == Source::equal_rhs) {
    each_statement_for(binder, try_statement);
  } else {
    for (gimple *stmt : statements_for(binder))
      if (!try_statement(stmt))
        break;
  }
  return goes_on;
}

bool Search::continue_at(std::size_t index) {
  for (; index < plan_.size(); ++index) {
    if (plan_[index].quantifier == Quantifier::any)
      return choose(index);
    if (!holds(plan_[index]))
      return !program_.budget.is_spent();
  }
  return !program_.budget.is_spent() && (*found_)();
}

std::vector<Start> Search::starts() {
  std::vector<Start> starts;
  if (starts_with_statement()) {
    program_.each([&](gimple *stmt) { return starts.push_back({stmt}), true; });
    return starts;
  }
  std::vector<class loop *> loops;
  add_loops_in(current_loops->tree_root, true, loops);
  for (class loop *loop : loops)
    starts.push_back({nullptr, loop->num});
  return starts;
}

bool Search::from(const Start &start, const std::function<bool()> &found) {
  Binding &binding = evaluator_.bindings[plan_[0].binders[0].name];
  std::int64_t size = 1;
  if (starts_with_statement())
    binding.statement = start.statement;
  else if ((binding.loop = get_loop(cfun, start.loop)))
    program_.each_in(binding.loop, [&](gimple *) { return ++size != 0; });
  else
    return true;
  program_.budget.grant(size * steps_per_statement);
  found_ = &found;
  if (holds(plan_[0]))
    continue_at(1);
  return !program_.budget.is_spent();
}

std::vector<NameId> Search::chosen_names() const {
  std::vector<NameId> names;
  for (const Step &step : plan_)
    if (step.quantifier == Quantifier::any)
      names.push_back(step.binders[0].name);
  return names;
}

location_t Search::location_of(NameId name) {
  const Binding &binding = evaluator_.bindings[name];
  if (binding.loop)
    return evaluator_.loops.location(binding.loop);
  return is_phi(binding.statement) ? UNKNOWN_LOCATION
                                   : gimple_location(binding.statement);
}

} // namespace preplus::gospel
