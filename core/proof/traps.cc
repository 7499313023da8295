#include "core/proof/traps.h"

#include <algorithm>

namespace preplus::proof {

namespace {

// The steps that a search may go, and the witnesses that it keeps for each.
constexpr unsigned max_depth = 1000;
constexpr std::size_t max_ahead = 200;

} // namespace

// Those that no barrier parts from the stretch of STEP that follows so many BARRIERS.
Traps::Witnesses Traps::witnesses_at(StepId step, std::uint32_t barriers) {
  const Run &run = executor_.run(step, Side::before);
  Witnesses found;
  for (const Run::Trap &trap : run.traps)
    if (trap.barriers == barriers)
      found.push_back(trap.term);
  if (barriers == run.barriers)
    for (const TermId later : ahead_of_end(step))
      found.push_back(executor_.substitute(step, Side::before, later));
  executor_.budget().spend(1 + found.size() / 4);
  return found;
}

Traps::Witnesses Traps::ahead_of_end(StepId step) {
  const auto &successors = executor_.steps()[step].successors;
  Witnesses common = successors.size() == 0 ? Witnesses() : ahead_of_start(successors[0]);
  for (std::size_t i = 1; i < successors.size() && !common.empty(); ++i) {
    const Witnesses &others = ahead_of_start(successors[i]);
    const auto is_missing = [&](TermId term) {
      return std::none_of(others.begin(), others.end(),
                          [&](TermId other) { return terms_.are_alike(term, other); });
    };
    common.erase(std::remove_if(common.begin(), common.end(), is_missing), common.end());
  }
  return common;
}

// A path that comes back here may never end, so meanwhile the step has none.
const Traps::Witnesses &Traps::ahead_of_start(StepId step) {
  if (ahead_[step])
    return *ahead_[step];
  ahead_[step].emplace();
  if (depth_ == max_depth || executor_.budget().is_spent())
    return *ahead_[step];
  ++depth_;
  Witnesses found;
  for (const TermId term : witnesses_at(step, 0)) {
    const TermId lifted = executor_.lift(step, Side::before, term);
    if (found.size() < max_ahead && !terms_.has(lifted, Term::has_later_state) &&
        terms_[lifted].size <= max_carried_size &&
        std::find(found.begin(), found.end(), lifted) == found.end())
      found.push_back(lifted);
  }
  --depth_;
  return *(ahead_[step] = std::move(found));
}

bool Traps::matches(StepId step, TermId trap, const Witnesses &witnesses, bool twins) {
  return std::any_of(witnesses.begin(), witnesses.end(), [&](TermId witness) {
    return (terms_.shape(witness) == terms_.shape(trap)) == twins &&
           have_same_head(terms_[witness], terms_[trap]) &&
           equalities_.try_equal(step, witness, trap);
  });
}

bool Traps::has_witness(StepId step, TermId trap, std::uint32_t barriers) {
  // A predicated operation is a select, whose other value is a number.
  const Term term = terms_[trap];
  const bool is_predicated = term.op == Op::select;
  if (is_predicated && equalities_.try_equal(step, terms_.number(1, 0), term.operands[0]))
    return true;
  const Witnesses witnesses = witnesses_at(step, barriers);
  const auto is_here = [&](TermId operation) {
    return matches(step, operation, witnesses, true) ||
           (is_thorough_ && matches(step, operation, witnesses, false));
  };
  return is_here(trap) || (is_predicated && is_here(term.operands[1])) ||
         (barriers == 0 && has_witness_behind(step, trap));
}

bool Traps::has_witness_behind(StepId step, TermId trap) {
  trap = executor_.lift(step, Side::after, trap);
  if (step == 0 || depth_ == max_depth || terms_.has(trap, Term::has_later_state) ||
      terms_[trap].size > max_carried_size || !executor_.budget().spend())
    return false;
  if (!assumed_.emplace(step, trap).second)
    return true;
  ++depth_;
  const auto &ways = executor_.steps()[step].ways_in;
  const bool found = std::all_of(ways.begin(), ways.end(), [&](const Step::Way &way) {
    return has_witness(way.from, executor_.substitute(way.from, Side::after, trap),
                       executor_.run(way.from, Side::before).barriers);
  });
  --depth_;
  return found;
}

bool Traps::are_witnessed(StepId step) {
  // Most traps are where they were, so the next few witnesses are tried first.
  constexpr std::size_t look_ahead = 4;
  const std::vector<Run::Trap> &witnesses = executor_.run(step, Side::before).traps;
  std::size_t next = 0;
  const auto is_in_place = [&](const Run::Trap &trap) {
    for (std::size_t i = next; i < std::min(next + look_ahead, witnesses.size()); ++i)
      if (witnesses[i].barriers == trap.barriers &&
          have_same_head(terms_[witnesses[i].term], terms_[trap.term]) &&
          equalities_.try_equal(step, witnesses[i].term, trap.term)) {
        next = i + 1;
        return true;
      }
    return false;
  };
  const auto is_found = [&](const Run::Trap &trap, bool thorough) {
    assumed_.clear();
    is_thorough_ = thorough;
    return has_witness(step, trap.term, trap.barriers);
  };
  const std::vector<Run::Trap> &traps = executor_.run(step, Side::after).traps;
  return std::all_of(traps.begin(), traps.end(), [&](const Run::Trap &trap) {
    return is_in_place(trap) || !trap.needs_witness || is_found(trap, false) ||
           is_found(trap, true);
  });
}

} // namespace preplus::proof
