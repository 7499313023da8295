#include "core/proof/equalities.h"

#include <algorithm>

#include "core/proof/evaluation.h"

namespace preplus::proof {

namespace {

// Of goals within goals.  It bounds the stack.
constexpr unsigned max_depth = 3000;

bool is_reading(Op op) { return op == Op::load || op == Op::hidden; }

} // namespace

template <typename Prove> bool Equalities::attempt(Prove prove) {
  const Mark start = mark();
  if (prove())
    return true;
  roll_back(start);
  return false;
}

void Equalities::roll_back(const Mark &mark) {
  for (; accepted_.size() > mark.accepted; accepted_.pop_back())
    if (const auto found = known_.find(accepted_.back());
        found != known_.end() && found->second)
      known_.erase(found);
  if (agreement_.mark() != mark.agreements) {
    agreement_.roll_back(mark.agreements);
    ++era_;
  }
}

// Returns whether GOAL is new.
bool Equalities::accept(const Goal &goal) {
  const bool is_new = known_.emplace(goal, true).second;
  if (is_new)
    accepted_.push_back(goal);
  return is_new;
}

bool Equalities::equal(StepId step, TermId old, TermId now) {
  const Goal goal = {step, old, now};
  if (terms_.width(old) != terms_.width(now))
    return false;
  if (terms_.is_undefined(old) ||
      (terms_.shape(old) == terms_.shape(now) && attempt([&] { return as_twins(goal); })))
    return true;
  if (const auto found = known_.find(goal); found != known_.end())
    return found->second;
  if (depth_ == max_depth)
    executor_.budget().give_up();
  if (!executor_.budget().spend())
    return false;

  ++depth_;
  const bool holds = attempt([&] { return search(goal); });
  --depth_;
  // Assumptions only ever help, so a failure outlasts them.
  if (holds)
    accept(goal);
  else
    known_[goal] = false;
  return holds;
}

bool Equalities::search(const Goal &goal) {
  const auto [step, old, now] = goal;
  if (attempt([&] { return by_halves(goal); }) ||
      attempt([&] { return by_one_state(goal); }) ||
      attempt([&] { return by_operands(goal); }))
    return true;

  // A term that a variable holds is best matched later, as it is spelled.
  Normaliser &normaliser = executor_.normaliser();
  const bool is_held = terms_.op(old) == Op::variable || terms_.op(now) == Op::variable;
  const auto simpler = [&](TermId id) {
    const TermId normal = normaliser.normal(id);
    return is_held && terms_[normal].size >= terms_[id].size ? id : normal;
  };
  if (const Goal next = {step, simpler(old), simpler(now)}; !(next == goal))
    return equal(step, next.old, next.now);

  if (attempt([&] { return by_cancelling(goal, true); }) ||
      attempt([&] { return by_cancelling(goal, false); }) ||
      attempt([&] { return by_cases(goal); }))
    return true;
  if (std::max(terms_[old].size, terms_[now].size) > max_carried_size)
    return false;
  const Goal lifted = {step, executor_.lift(step, Side::before, old),
                       executor_.lift(step, Side::after, now)};
  if (!(lifted == goal))
    return equal(step, lifted.old, lifted.now);
  if (attempt([&] { return at_start(goal); }))
    return true;
  has_met_a_gap_ |= terms_.width(old) > 1 && seem_equal(terms_, old, now);
  return false;
}

// Twins differ only in their side, so it is enough that their variables agree.
bool Equalities::as_twins(const Goal &goal) {
  sightings_.resize(terms_.size());
  twins_.assign(1, {goal.old, goal.now});
  while (!twins_.empty()) {
    const auto [a, b] = twins_.back();
    twins_.pop_back();
    Sighting &seen = sightings_[a];
    if ((a == b && !terms_.has(a, Term::has_variable)) ||
        (seen.era == era_ && seen.step == goal.step && seen.now == b))
      continue;
    seen = {era_, goal.step, b};
    const Term old = terms_[a];
    const Term now = terms_[b];
    if (!have_same_head(old, now) || !executor_.budget().spend()) {
      ++era_;
      return false;
    }
    if (old.op == Op::variable)
      agreement_.require(goal.step, old.variable());
    for (unsigned i = 0; i < old.arity(); ++i)
      twins_.emplace_back(old.operands[i], now.operands[i]);
  }
  return true;
}

// This is how the undefined upper part of a register drops out.
bool Equalities::by_halves(const Goal &goal) {
  const Term old = terms_[goal.old];
  if (old.op != Op::concat)
    return false;
  const TermId low = old.operands[0];
  const TermId high = old.operands[1];
  const unsigned seam = terms_.width(low);
  return equal(goal.step, low, terms_.extract(goal.now, 0, seam)) &&
         equal(goal.step, high, terms_.extract(goal.now, seam, old.width - seam));
}

// Of two readings at different times, the later goes back to the earlier.
bool Equalities::by_one_state(const Goal &goal) {
  const Term old = terms_[goal.old];
  const Term now = terms_[goal.now];
  if (!is_reading(old.op) || old.op != now.op || old.operands[0] == now.operands[0])
    return false;
  const std::size_t state =
      std::min(terms_[old.operands[0]].detail, terms_[now.operands[0]].detail);
  const Goal next = {goal.step, executor_.lift_reading(goal.step, Side::before, goal.old, state),
                     executor_.lift_reading(goal.step, Side::after, goal.now, state)};
  return !(next == goal) && equal(goal.step, next.old, next.now);
}

bool Equalities::by_operands(const Goal &goal) {
  const Term old = terms_[goal.old];
  const Term now = terms_[goal.now];
  if (!have_same_head(old, now) || old.arity() == 0 || old.op == Op::concat)
    return false;
  const auto in_order = [&](const Operands &others) {
    // Two leaves that cannot be equal end the attempt before it has gone far.
    for (unsigned i = 0; i < old.arity(); ++i) {
      const Op leaf = terms_.op(others[i]);
      if ((leaf == Op::number || leaf == Op::state) && terms_.op(old.operands[i]) == leaf &&
          old.operands[i] != others[i])
        return false;
    }
    for (unsigned i = 0; i < old.arity(); ++i)
      if (!equal(goal.step, old.operands[i], others[i]))
        return false;
    return true;
  };
  if (!is_commutative(old.op))
    return in_order(now.operands);
  const auto has_twin = [&](const Operands &others) {
    return terms_.shape(old.operands[0]) == terms_.shape(others[0]) ||
           terms_.shape(old.operands[1]) == terms_.shape(others[1]);
  };
  Operands first = now.operands;
  Operands second = {now.operands[1], now.operands[0], no_id};
  if (!has_twin(first) && has_twin(second))
    std::swap(first, second);
  return attempt([&] { return in_order(first); }) || in_order(second);
}

// Takes equal parts out of two sums: all twins, or only the parts that cannot leave the
// step.
bool Equalities::by_cancelling(const Goal &goal, bool cancels_all) {
  if (!is_sum(terms_.op(goal.old)) && !is_sum(terms_.op(goal.now)))
    return false;
  Normaliser &normaliser = executor_.normaliser();
  Sum old = normaliser.as_sum(goal.old);
  Sum now = normaliser.as_sum(goal.now);
  const std::size_t parts = old.parts.size();
  const auto cancel = [&](auto is_likely) {
    for (std::size_t i = old.parts.size(); i-- > 0;) {
      const Sum::Part part = old.parts[i];
      const auto match = std::find_if(now.parts.begin(), now.parts.end(), [&](Sum::Part other) {
        return other.factor == part.factor && is_likely(part.term, other.term) &&
               equal(goal.step, part.term, other.term);
      });
      if (match == now.parts.end())
        continue;
      now.parts.erase(match);
      old.parts.erase(old.parts.begin() + static_cast<std::ptrdiff_t>(i));
    }
  };
  // A product of two terms is a sum of just itself.
  const auto is_part = [&](TermId a, TermId b) { return a != goal.old || b != goal.now; };
  if (cancels_all)
    cancel([&](TermId a, TermId b) {
      return is_part(a, b) && terms_.shape(a) == terms_.shape(b);
    });
  cancel([&](TermId a, TermId b) {
    return is_part(a, b) && terms_.op(a) == terms_.op(b) && terms_.has(a, Term::has_state);
  });
  if (old.parts.size() == 1 && now.parts.size() == 1 && old.constant == now.constant)
    cancel(is_part);
  if (old.parts.size() == parts && old.constant == 0)
    return false;
  now.constant -= std::exchange(old.constant, 0);
  const TermId rest = normaliser.from_sum(old);
  return equal(goal.step, rest, normaliser.from_sum(now));
}

// A predicated assignment equals a plain one where the predicate is known.
bool Equalities::by_cases(const Goal &goal) {
  const Term now = terms_[goal.now];
  const auto if_it_is = [&](unsigned truth) {
    return equal(goal.step, terms_.number(1, truth), now.operands[0]) &&
           equal(goal.step, goal.old, now.operands[2 - truth]);
  };
  return now.op == Op::select && (attempt([&] { return if_it_is(1); }) || if_it_is(0));
}

bool Equalities::at_start(const Goal &goal) {
  const auto [first, old, now] = goal;
  const unsigned free = Term::has_variable | Term::has_state;
  if (terms_.has(old, Term::has_later_state) || terms_.has(now, Term::has_later_state) ||
      (!terms_.has(old, free) && !terms_.has(now, free)))
    return false;
  // What the branches decide bears on these, so they stop in every step.
  const bool depends_on_way = terms_.width(old) == 1 || terms_.op(now) == Op::select;
  accept(goal);
  for (std::vector<StepId> work = {first}; !work.empty();) {
    const StepId step = work.back();
    work.pop_back();
    if (step == 0 || !executor_.budget().spend())
      return false;
    for (const Step::Way &way : executor_.steps()[step].ways_in) {
      if (way.from == 0 || depends_on_way || agreement_.changes(way.from, old) ||
          agreement_.changes(way.from, now)) {
        if (!on_way(way, old, now))
          return false;
      } else if (accept({way.from, old, now})) {
        work.push_back(way.from);
      } else if (!known_.at({way.from, old, now})) {
        return false;
      }
    }
  }
  return true;
}

bool Equalities::on_way(const Step::Way &way, TermId old, TermId now) {
  old = executor_.substitute(way.from, Side::before, old);
  now = executor_.substitute(way.from, Side::after, now);
  const TermId choice = executor_.run(way.from, Side::after).choice;
  if (terms_.width(now) == 1 && choice != no_id && terms_.width(choice) == 1 &&
      way.index < 2) {
    Normaliser &normaliser = executor_.normaliser();
    const TermId decided = normaliser.normal(choice);
    if (terms_.are_alike(normaliser.normal(now), decided))
      now = terms_.number(1, way.index == 0);
    else if (terms_.are_alike(normaliser.normal(terms_.complement(now)), decided))
      now = terms_.number(1, way.index != 0);
  }
  return equal(way.from, old, now);
}

std::optional<Agreement::Goal> Equalities::settle() {
  while (const std::optional<Agreement::Goal> goal = agreement_.next_assignment()) {
    const auto [step, variable] = *goal;
    const TermId old = executor_.value_after(step, Side::before, variable);
    if (!equal(step, old, executor_.value_after(step, Side::after, variable)))
      return goal;
  }
  return std::nullopt;
}

bool Equalities::try_equal(StepId step, TermId old, TermId now) {
  return attempt([&] {
    return equal(step, old, now) && !settle() && !executor_.budget().is_spent();
  });
}

} // namespace preplus::proof
