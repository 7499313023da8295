#include "core/proof/validation.h"

#include "core/proof/printing.h"
#include "core/proof/traps.h"

namespace preplus::proof {

namespace {

constexpr std::size_t base_work = 50'000;
constexpr std::size_t work_per_action = 100;
constexpr std::uint8_t deep_visits = 4;

class Validator {
public:
  Validator(Executor &executor, std::uint8_t max_visits, const Trace &trace)
      : executor_(executor), equalities_(executor, max_visits) {
    if (trace)
      equalities_.on_failure = [&](StepId step, TermId old, TermId now) {
        trace("block " + std::to_string(block_of(step)) + ": " +
              spell(executor_.terms(), old) + " may differ from " +
              spell(executor_.terms(), now));
      };
  }

  Finding run() {
    Finding finding = check();
    if (executor_.budget().is_spent())
      finding.kind = Finding::out_of_budget;
    else if (finding.refutes() && equalities_.has_met_a_gap())
      finding.kind = Finding::missing_rule;
    return finding;
  }

private:
  Finding check() {
    std::vector<StepId> changed;
    for (StepId step = 0; step < executor_.steps().size(); ++step)
      if (!executor_.steps()[step].is_unchanged)
        changed.push_back(step);

    for (const StepId step : changed) {
      const Run &old = executor_.run(step, Side::before);
      const Run &now = executor_.run(step, Side::after);
      if (!have_same_effects(step, old, now))
        return at(step, Finding::other_effect);
      if (!both_absent_or_equal(step, old.choice, now.choice))
        return at(step, Finding::other_choice);
    }
    if (const std::optional<Agreement::Goal> failed = equalities_.settle())
      return at(failed->step, Finding::other_value, failed->variable);

    Traps traps(executor_, equalities_);
    for (const StepId step : changed)
      if (!traps.are_witnessed(step))
        return at(step, Finding::new_trap);
    return {};
  }

  bool have_same_effects(StepId step, const Run &old, const Run &now) {
    // The terms of one effect may speak of the state after any other.
    const auto are_of_a_kind = [](const Action &a, const Action &b) {
      return a.kind == b.kind && a.flags == b.flags;
    };
    const auto are_equal = [&](const Action &a, const Action &b) {
      return both_absent_or_equal(step, a.address, b.address) &&
             both_absent_or_equal(step, a.value, b.value);
    };
    return std::equal(old.effects.begin(), old.effects.end(), now.effects.begin(),
                      now.effects.end(), are_of_a_kind) &&
           std::equal(old.effects.begin(), old.effects.end(), now.effects.begin(),
                      are_equal);
  }

  bool both_absent_or_equal(StepId step, TermId old, TermId now) {
    return old == no_id || now == no_id ? old == now
                                        : equalities_.equal(step, old, now);
  }

  Finding at(StepId step, Finding::Kind kind, VariableId variable = no_id) const {
    return {kind, block_of(step), variable};
  }

  BlockId block_of(StepId step) const {
    return executor_.steps()[step].blocks_of(Side::after)[0];
  }

  Executor &executor_;
  Equalities equalities_;
};

} // namespace

std::size_t budget_for(const Program &before, const Program &after) {
  return base_work + work_per_action * (before.actions.size() + after.actions.size() +
                                        after.blocks.size());
}

Finding validate(Terms &terms, const World &world, const Program &before,
                 const Program &after, std::size_t work, const Trace &trace) {
  const auto search = [&](std::uint8_t max_visits, const Trace &listener) -> Finding {
    std::optional<std::vector<Step>> steps = match_blocks(before, after);
    if (!steps)
      return {Finding::other_flow};
    Budget budget(work);
    Executor executor(terms, world, before, after, std::move(*steps), budget);
    return Validator(executor, max_visits, listener).run();
  };
  // Some proofs must go round a loop several times.  So may a wrong guess, which then
  // uses up the budget or the visits; a shallow search gives it up at once.
  const Finding deep = search(deep_visits, trace);
  return deep.kind == Finding::proved || search(1, {}).kind != Finding::proved
             ? deep
             : Finding{};
}

} // namespace preplus::proof
