#include "core/proof/agreement.h"

#include <algorithm>

namespace preplus::proof {

namespace {

// This many goals take as long as one unit of other work.
constexpr std::size_t goals_per_work = 8;

std::uint64_t filter_bit(VariableId variable) {
  return std::uint64_t{1} << (variable % 64);
}

// Calls VISIT with each variable in ID, and how many of its low bits are read.
template <typename Visit>
void for_each_variable(const Terms &terms, TermId id, Visit &visit) {
  if (id == no_id || !terms.has(id, Term::has_variable))
    return;
  const Term term = terms[id];
  if (const auto reading = terms.variable_read_by(id))
    return visit(reading->first, reading->second);
  for (const TermId operand : term.operands)
    for_each_variable(terms, operand, visit);
}

} // namespace

Agreement::Agreement(Executor &executor)
    : executor_(executor), may_differ_(executor.num_variables()),
      required_(executor.num_variables()),
      assigned_in_(executor.num_variables(), no_id) {
  const std::vector<Step> &steps = executor.steps();
  summaries_.reserve(steps.size());
  for (StepId step = 0; step < steps.size(); ++step)
    summarise(step);
  assigned_in_.assign(assigned_in_.size(), no_id);
  for (StepId step = 0; step < steps.size(); ++step)
    if (steps[step].is_unchanged)
      require_operands(step);
}

void Agreement::summarise(StepId step) {
  const bool is_unchanged = executor_.steps()[step].is_unchanged;
  Summary summary = {static_cast<std::uint32_t>(assigned_.size()), 0, 0, false};
  const auto note = [&](const Action &action) {
    summary.has_effects |= action.is_effect();
    if (action.kind != Action::assign ||
        std::exchange(assigned_in_[action.subject], step) == step)
      return;
    assigned_.push_back(action.subject);
    summary.filter |= filter_bit(action.subject);
    if (!is_unchanged)
      may_differ_[action.subject] = true;
  };
  executor_.for_each_action(step, Side::before, note);
  if (!is_unchanged)
    executor_.for_each_action(step, Side::after, note);
  summary.last = static_cast<std::uint32_t>(assigned_.size());
  std::sort(assigned_.begin() + summary.first, assigned_.end());
  summaries_.push_back(summary);
}

void Agreement::require_operands(StepId step) {
  const auto read = [&](VariableId variable, unsigned bits) {
    if (assigned_in_[variable] != step)
      require({step, variable, bits});
  };
  const Action *statement = nullptr;
  executor_.for_each_action(step, Side::before, [&](const Action &action) {
    for_each_variable(executor_.terms(), action.value, read);
    for_each_variable(executor_.terms(), action.address, read);
    if (!statement)
      statement = &action;
    if (!action.ends_statement)
      return;
    for (; statement <= &action; ++statement)
      if (statement->kind == Action::assign)
        assigned_in_[statement->subject] = step;
    statement = nullptr;
  });
  for_each_variable(executor_.terms(), executor_.choice_of(step, Side::before), read);
}

bool Agreement::assigns(StepId step, VariableId variable) const {
  const Summary &summary = summaries_[step];
  return (summary.filter & filter_bit(variable)) != 0 &&
         std::binary_search(assigned_.begin() + summary.first,
                            assigned_.begin() + summary.last, variable);
}

bool Agreement::changes(StepId step, TermId id) const {
  if (executor_.terms()[id].size > small_size)
    return true;
  bool found =
      summaries_[step].has_effects && executor_.terms().has(id, Term::has_state);
  const auto read = [&](VariableId variable, unsigned) {
    found |= assigns(step, variable);
  };
  for_each_variable(executor_.terms(), id, read);
  return found;
}

void Agreement::require(const Goal &goal) {
  if (!may_differ_[goal.variable])
    return;
  std::vector<std::uint8_t> &steps = required_[goal.variable];
  if (steps.empty())
    steps.resize(summaries_.size());
  // The most that can be recorded stands for all.
  const unsigned bytes = std::min<unsigned>((goal.bits + 7) / 8, UINT8_MAX);
  if (bytes <= steps[goal.step])
    return;
  const unsigned bits = bytes == UINT8_MAX ? UINT16_MAX : 8 * bytes;
  goals_.push_back(
      {{goal.step, goal.variable, bits}, std::exchange(steps[goal.step], bytes)});
}

std::optional<Agreement::Goal> Agreement::next_assignment() {
  const std::vector<Step> &steps = executor_.steps();
  for (; next_goal_ < goals_.size(); ++next_goal_, next_way_ = 0) {
    if (next_goal_ % goals_per_work == 0 && !executor_.budget().spend())
      break;
    const auto [step, variable, bits] = goals_[next_goal_].goal;
    while (next_way_ < steps[step].ways_in.size()) {
      const StepId from = steps[step].ways_in[next_way_++].from;
      if (!assigns(from, variable))
        require({from, variable, bits});
      else if (!steps[from].is_unchanged)
        return Goal{from, variable, bits};
    }
  }
  return std::nullopt;
}

void Agreement::roll_back(std::size_t mark) {
  for (; goals_.size() > mark; goals_.pop_back()) {
    const auto &[goal, bytes_before] = goals_.back();
    required_[goal.variable][goal.step] = bytes_before;
  }
  if (next_goal_ >= mark) {
    next_goal_ = mark;
    next_way_ = 0;
  }
}

} // namespace preplus::proof
