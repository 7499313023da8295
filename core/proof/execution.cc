#include "core/proof/execution.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace preplus::proof {

namespace {

// A question to the alias oracle is worth this much other work.
constexpr std::size_t oracle_work = 4;
constexpr std::size_t max_carried_parts = 160;

} // namespace

Executor::Executor(Terms &terms, const World &world, const Program &before,
                   const Program &after, std::vector<Step> steps, Budget &budget)
    : terms_(terms), world_(world), before_(before), after_(after),
      steps_(std::move(steps)), budget_(budget), normaliser_(terms),
      runs_(2 * steps_.size()), values_(world.variables.size(), no_id) {}

TermId Executor::choice_of(StepId step, Side side) const {
  const auto &blocks = steps_[step].blocks_of(side);
  return blocks.size() == 0 ? no_id
                            : program(side).blocks[blocks[blocks.size() - 1]].choice;
}

const Run &Executor::run(StepId step, Side side) {
  std::unique_ptr<Run> &known = runs_[2 * step + (side == Side::after)];
  if (!known)
    known = std::make_unique<Run>(execute(step, side));
  return *known;
}

TermId Executor::value_before(StepId step, Side side, VariableId variable) {
  const auto [width, is_input] = world_.variables[variable];
  return step == 0 && !is_input ? terms_.make(Op::undefined, width, variable)
                                : terms_.variable(variable, width, side);
}

TermId Executor::instantiate(TermId id) {
  if (id == no_id ||
      !terms_.has(id, Term::has_variable | Term::has_state | Term::has_result))
    return id;
  const Term term = terms_[id];
  switch (term.op) {
  case Op::variable:
    if (values_[term.variable()] != no_id)
      return values_[term.variable()];
    return side_ == Side::before && step_ != 0
               ? id
               : value_before(step_, side_, term.variable());
  case Op::state:
    return terms_.state(effects_before_statement_);
  case Op::result:
    return terms_.make(Op::result, term.width, term.detail, terms_.state(effects_));
  default:
    return terms_.map_operands(id,
                               [&](TermId operand) { return instantiate(operand); });
  }
}

Run Executor::execute(StepId step, Side side) {
  step_ = step;
  side_ = side;
  effects_ = effects_before_statement_ = 0;
  Run run;
  std::vector<std::pair<VariableId, TermId>> assigned;
  for_each_action(step, side, [&](Action action) {
    action.value = instantiate(action.value);
    action.address = instantiate(action.address);
    if (action.kind == Action::assign) {
      assigned.emplace_back(action.subject, action.value);
    } else if (action.is_effect()) {
      run.effects.push_back(action);
      run.barriers += (action.flags & Action::is_barrier) != 0;
      ++effects_;
    } else {
      run.traps.push_back(
          {action.value, action.subject, run.barriers, action.kind == Action::trap});
    }
    if (!action.ends_statement)
      return;
    effects_before_statement_ = effects_;
    for (const auto &[variable, value] : assigned)
      if (std::exchange(values_[variable], value) == no_id)
        run.values.emplace_back(variable, no_id);
    assigned.clear();
  });
  run.choice = instantiate(choice_of(step, side));
  for (auto &[variable, value] : run.values)
    value = std::exchange(values_[variable], no_id);
  std::sort(run.values.begin(), run.values.end());
  return run;
}

TermId Executor::value_after(StepId step, Side side, VariableId variable) {
  const auto &values = run(step, side).values;
  const auto found =
      std::lower_bound(values.begin(), values.end(), std::pair(variable, TermId{0}));
  return found != values.end() && found->first == variable
             ? found->second
             : value_before(step, side, variable);
}

bool Executor::can_carry(TermId id) const {
  if (terms_[id].size <= max_carried_parts)
    return true;
  std::unordered_set<TermId> seen = {id};
  for (std::vector<TermId> work = {id}; !work.empty();) {
    const Term term = terms_[work.back()];
    work.pop_back();
    for (unsigned i = 0; i < term.arity(); ++i)
      if (seen.insert(term.operands[i]).second)
        work.push_back(term.operands[i]);
    if (seen.size() > max_carried_parts || !budget_.spend())
      return false;
  }
  return true;
}

// Calls REWRITE with ID and a function for its parts, which rewrites a large one once.
template <typename Rewrite> TermId Executor::rewrite_once(TermId id, Rewrite rewrite) {
  std::unordered_map<TermId, TermId> done;
  const auto visit = [&](const auto &self, TermId part) -> TermId {
    const auto recur = [&](TermId operand) { return self(self, operand); };
    if (terms_[part].size <= small_size)
      return rewrite(part, recur);
    if (const auto known = done.find(part); known != done.end())
      return known->second;
    budget_.spend();
    const TermId result = rewrite(part, recur);
    return done[part] = result;
  };
  return visit(visit, id);
}

TermId Executor::substitute(StepId step, Side side, TermId term) {
  return rewrite_once(term, [&](TermId id, const auto &recur) -> TermId {
    if (!terms_.has(id, Term::has_variable | Term::has_state))
      return id;
    if (terms_.op(id) == Op::variable)
      return value_after(step, side, terms_[id].variable());
    if (terms_.op(id) == Op::state)
      return terms_.state(run(step, side).effects.size());
    return terms_.map_operands(id, recur);
  });
}

TermId Executor::decide(TermId term, TermId test, bool truth) {
  return rewrite_once(term, [&](TermId id, const auto &recur) -> TermId {
    const Term select = terms_[id];
    if (select.op == Op::select && select.operands[0] == test)
      return recur(select.operands[truth ? 1 : 2]);
    return terms_.has(id, Term::has_select) ? terms_.map_operands(id, recur) : id;
  });
}

// As Normaliser::after_store, with all that is known of the two.
std::optional<TermId> Executor::after_store(StepId step, Side side, const Term &load,
                                            const Action &store) {
  const TermId address = load.operands[1];
  if (!(store.flags & Action::is_inexact)) {
    std::optional<TermId> known =
        normaliser_.after_store(address, load.width, store.address, store.value);
    // The two may have read one pointer at different times.
    if (!known && terms_.has(address, Term::has_later_state))
      known = normaliser_.after_store(lift(step, side, address), load.width,
                                      lift(step, side, store.address), store.value);
    if (known)
      return known;
  }
  if (!budget_.spend(oracle_work) ||
      world_.may_alias(static_cast<Reference>(load.detail), store.subject, side))
    return std::nullopt;
  return no_id;
}

TermId Executor::lift_reading(StepId step, Side side, TermId id, std::size_t state) {
  const Term term = terms_[id];
  const std::vector<Action> &effects = run(step, side).effects;
  const unsigned stoppers =
      term.op == Op::load ? Action::writes_any_memory : Action::changes_hidden_state;
  std::size_t now = terms_[term.operands[0]].detail;
  for (; now > state && budget_.spend() && !(effects[now - 1].flags & stoppers);
       --now) {
    if (term.op != Op::load || effects[now - 1].kind != Action::store)
      continue;
    const std::optional<TermId> value = after_store(step, side, term, effects[now - 1]);
    if (!value)
      break;
    if (*value != no_id)
      return *value;
  }
  return terms_.make(term.op, term.width, term.detail, terms_.state(now),
                     term.operands[1]);
}

TermId Executor::lift(StepId step, Side side, TermId id, std::size_t state) {
  if (!terms_.has(id, Term::has_later_state) || !can_carry(id))
    return id;
  return rewrite_once(id, [&](TermId part, const auto &recur) -> TermId {
    const Term term = terms_[part];
    if (!terms_.has(part, Term::has_later_state) || !budget_.spend())
      return part;
    if (term.op == Op::load || term.op == Op::hidden) {
      part = lift_reading(step, side, part, state);
      if (terms_.op(part) != term.op || terms_[part].operands[1] != term.operands[1])
        return lift(step, side, part, state);
    }
    return terms_.map_operands(part, recur);
  });
}

} // namespace preplus::proof
