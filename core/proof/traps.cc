#include "core/proof/traps.h"

#include <algorithm>

namespace preplus::proof {

namespace {

// The steps that a search may go, and the witnesses that it keeps for each.
constexpr unsigned max_depth = 1000;
constexpr std::size_t max_ahead = 200;
// A trap that changes each time round a loop would do so for ever.
constexpr std::uint8_t max_visits = 3;

} // namespace

// Those that no barrier parts from the stretch of STEP that follows so many BARRIERS.
Traps::Witnesses Traps::witnesses_at(StepId step, std::uint32_t barriers) {
  const Run &run = executor_.run(step, Side::before);
  Witnesses found;
  for (const Run::Trap &trap : run.traps)
    if (trap.barriers == barriers)
      found.push_back({trap.term, trap.hint});
  if (barriers == run.barriers)
    for (const auto [term, hint] : ahead_of_end(step))
      found.push_back({executor_.substitute(step, Side::before, term), hint});
  executor_.budget().spend(1 + found.size() / 4);
  return found;
}

Traps::Witnesses Traps::ahead_of_end(StepId step) {
  const auto &successors = executor_.steps()[step].successors;
  Witnesses common =
      successors.size() == 0 ? Witnesses() : ahead_of_start(successors[0]);
  for (std::size_t i = 1; i < successors.size() && !common.empty(); ++i) {
    const Witnesses &others = ahead_of_start(successors[i]);
    const auto is_missing = [&](const Operation &each) {
      return std::none_of(others.begin(), others.end(), [&](const Operation &other) {
        return terms_.are_alike(each.term, other.term);
      });
    };
    common.erase(std::remove_if(common.begin(), common.end(), is_missing),
                 common.end());
  }
  return common;
}

// A path that comes back here may never end, so meanwhile the step has none.  That is
// too little for the other steps on that path, whose answers last only as long as the
// search.
const Traps::Witnesses &Traps::ahead_of_start(StepId step) {
  Ahead &ahead = ahead_[step];
  if (ahead.state == Ahead::final)
    return ahead.witnesses;
  const bool is_root = open_steps_ == 0;
  if (is_root)
    for (const StepId stale : std::exchange(provisional_, {}))
      ahead_[stale] = {};
  if (ahead.state == Ahead::provisional || depth_ == max_depth ||
      executor_.budget().is_spent()) {
    ++guesses_;
    return ahead.witnesses;
  }
  ahead.state = Ahead::provisional;
  const std::size_t guesses = guesses_;
  ++open_steps_;
  ++depth_;
  Witnesses found;
  for (const auto [term, hint] : witnesses_at(step, 0)) {
    const TermId lifted = executor_.lift(step, Side::before, term);
    if (found.size() < max_ahead && !terms_.has(lifted, Term::has_later_state) &&
        executor_.can_carry(lifted) &&
        std::none_of(found.begin(), found.end(),
                     [&](const Operation &each) { return each.term == lifted; }))
      found.push_back({lifted, hint});
  }
  --depth_;
  --open_steps_;
  if (is_root || guesses == guesses_)
    ahead.state = Ahead::final;
  else
    provisional_.push_back(step);
  return ahead.witnesses = std::move(found);
}

bool Traps::matches(StepId step, const Operation &witness, const Operation &trap,
                    Likeness likeness) {
  const Likeness actual = terms_.shape(witness.term) == terms_.shape(trap.term)
                              ? Likeness::twin
                          : witness.hint == trap.hint ? Likeness::same_hint
                                                      : Likeness::same_operation;
  return actual == likeness &&
         have_same_head(terms_[witness.term], terms_[trap.term]) &&
         equalities_.try_equal(step, witness.term, trap.term);
}

bool Traps::has_witness(StepId step, Operation trap, std::uint32_t barriers) {
  // A predicated operation is a select, whose other value is a number.
  const Term term = terms_[trap.term];
  const bool is_predicated = term.op == Op::select;
  if (is_predicated &&
      equalities_.try_equal(step, terms_.number(1, 0), term.operands[0]))
    return true;
  const Operation unpredicated = {
      is_predicated && executor_.can_carry(trap.term)
          ? executor_.decide(trap.term, term.operands[0], true)
          : no_id,
      trap.hint};
  const Witnesses witnesses = witnesses_at(step, barriers);
  for (const Likeness likeness :
       {Likeness::twin, Likeness::same_hint, Likeness::same_operation})
    for (const Operation &witness : witnesses)
      if (likeness <= least_ && (matches(step, witness, trap, likeness) ||
                                 (unpredicated.term != no_id &&
                                  matches(step, witness, unpredicated, likeness))))
        return true;
  return barriers == 0 && has_witness_behind(step, trap);
}

bool Traps::has_witness_behind(StepId step, Operation trap) {
  const TermId term = executor_.lift(step, Side::after, trap.term);
  if (step == 0 || depth_ == max_depth || terms_.has(term, Term::has_later_state) ||
      !executor_.can_carry(term) || !executor_.budget().spend())
    return false;
  if (!assumed_.emplace(step, term).second)
    return true;
  if (visits_[step] == max_visits)
    return false;
  ++depth_;
  ++visits_[step];
  const auto &ways = executor_.steps()[step].ways_in;
  const bool found = std::all_of(ways.begin(), ways.end(), [&](const Step::Way &way) {
    const Term select = terms_[term];
    if (select.op == Op::select &&
        equalities_.try_on_way(way, terms_.number(1, 0), select.operands[0]))
      return true;
    return has_witness(way.from,
                       {executor_.substitute(way.from, Side::after, term), trap.hint},
                       executor_.run(way.from, Side::before).barriers);
  });
  --visits_[step];
  --depth_;
  return found;
}

bool Traps::are_witnessed(StepId step) {
  // Most traps are where they were, so the next few witnesses are tried first.
  constexpr std::size_t look_ahead = 4;
  const std::vector<Run::Trap> &witnesses = executor_.run(step, Side::before).traps;
  std::size_t next = 0;
  const auto is_in_place = [&](const Run::Trap &trap) {
    const std::size_t end = std::min(next + look_ahead, witnesses.size());
    for (const Likeness likeness : {Likeness::twin, Likeness::same_hint})
      for (std::size_t i = next; i < end; ++i)
        if (const Run::Trap &witness = witnesses[i];
            witness.barriers == trap.barriers && witness.hint == trap.hint &&
            (!trap.needs_witness || matches(step, {witness.term, witness.hint},
                                            {trap.term, trap.hint}, likeness))) {
          next = i + 1;
          return true;
        }
    return false;
  };
  const auto is_found = [&](const Run::Trap &trap, Likeness least) {
    assumed_.clear();
    least_ = least;
    return has_witness(step, {trap.term, trap.hint}, trap.barriers);
  };
  const std::vector<Run::Trap> &traps = executor_.run(step, Side::after).traps;
  return std::all_of(traps.begin(), traps.end(), [&](const Run::Trap &trap) {
    return is_in_place(trap) || !trap.needs_witness ||
           is_found(trap, Likeness::same_hint) ||
           is_found(trap, Likeness::same_operation);
  });
}

} // namespace preplus::proof
