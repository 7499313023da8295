#include "core/proof/equalities.h"

#include <algorithm>

#include "core/proof/evaluation.h"

namespace preplus::proof {

namespace {

// Of goals within goals.  It bounds the stack.
constexpr unsigned max_depth = 3000;

bool is_reading(Op op) { return op == Op::load || op == Op::hidden; }

// The condition of the outermost select in ID, or no_id.
TermId first_test(const Terms &terms, TermId id) {
  const Term term = terms[id];
  if (term.op == Op::select)
    return term.operands[0];
  for (unsigned i = 0; i < term.arity(); ++i)
    if (terms.has(term.operands[i], Term::has_select))
      return first_test(terms, term.operands[i]);
  return no_id;
}

// These two take the operands of binary operations.
bool has_twin(const Terms &terms, const Operands &a, const Operands &b) {
  return terms.shape(a[0]) == terms.shape(b[0]) ||
         terms.shape(a[1]) == terms.shape(b[1]);
}

bool look_alike(const Terms &terms, const Operands &a, const Operands &b) {
  const auto are_held = [&](const Operands &both) {
    return terms.variable_read_by(both[0]) && terms.variable_read_by(both[1]);
  };
  const auto start_alike = [&](unsigned i) {
    return !terms.variable_read_by(a[i]) && have_same_head(terms[a[i]], terms[b[i]]);
  };
  return are_held(a) || are_held(b) || start_alike(0) || start_alike(1);
}

// Such sums are better taken apart by cancelling than operand by operand.
bool share_a_variable(const Sum &a, const Sum &b, const Terms &terms) {
  const auto are_twins = [&](Sum::Part x, Sum::Part y) {
    return terms.variable_read_by(x.term) && x.factor == y.factor &&
           terms.shape(x.term) == terms.shape(y.term);
  };
  return std::find_first_of(a.parts.begin(), a.parts.end(), b.parts.begin(),
                            b.parts.end(), are_twins) != a.parts.end();
}

std::pair<TermId, std::uint64_t> split_offset(const Terms &terms, TermId address) {
  const Term sum = terms[address];
  if (sum.op == Op::add && terms.is_number(sum.operands[1]))
    return {sum.operands[0], terms[sum.operands[1]].detail};
  return {address, 0};
}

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
  if (terms_.is_undefined(old) || (terms_.shape(old) == terms_.shape(now) &&
                                   attempt([&] { return as_twins(goal); })))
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
  if (!holds && on_failure)
    on_failure(step, old, now);
  // Assumptions only ever help, so a failure outlasts them.
  if (holds)
    accept(goal);
  else
    known_[goal] = false;
  return holds;
}

bool Equalities::search(const Goal &goal) {
  const StepId step = goal.step;
  const TermId old = goal.old;
  const TermId now = goal.now;
  Normaliser &normaliser = executor_.normaliser();
  // Terms of one size mostly differ in a leaf, which by_operands finds at once.
  const auto as_normal_twins = [&] {
    return terms_[old].size != terms_[now].size &&
           have_same_head(terms_[old], terms_[now]) &&
           terms_.shape(normaliser.normal(old)) ==
               terms_.shape(normaliser.normal(now)) &&
           as_twins({step, normaliser.normal(old), normaliser.normal(now)});
  };
  if (attempt([&] { return by_halves(goal, old); }) ||
      attempt([&] { return by_one_state(goal); }) || attempt(as_normal_twins) ||
      attempt([&] { return by_operands(goal, false); }))
    return true;

  const auto by_guessing = [&] {
    return is_commutative(terms_.op(goal.old)) && by_operands(goal, true);
  };
  // A term that a variable holds is best matched later, as it is spelled.
  const bool is_held = terms_.op(old) == Op::variable || terms_.op(now) == Op::variable;
  const auto simpler = [&](TermId id) {
    const TermId normal = normaliser.normal(id);
    return is_held && terms_[normal].size >= terms_[id].size ? id : normal;
  };
  if (const Goal next = {step, simpler(old), simpler(now)}; !(next == goal))
    return equal(step, next.old, next.now) || attempt(by_guessing) ||
           (is_held && executor_.can_carry(old) && executor_.can_carry(now) &&
            at_start(goal));

  if (attempt([&] { return by_cancelling(goal, true); }) ||
      attempt([&] { return by_cancelling(goal, false); }) || attempt(by_guessing) ||
      attempt([&] { return by_cases(goal); }))
    return true;
  if (!executor_.can_carry(old) || !executor_.can_carry(now))
    return false;
  // The side that reads later catches up first, since types may take one further than
  // the other.
  const std::size_t common =
      std::min(terms_[old].latest_state, terms_[now].latest_state);
  for (const std::size_t state : {common, std::size_t{0}}) {
    const Goal lifted = {step, executor_.lift(step, Side::before, old, state),
                         executor_.lift(step, Side::after, now, state)};
    if (!(lifted == goal))
      return equal(step, lifted.old, lifted.now);
  }
  if (attempt([&] { return at_start(goal); }) ||
      attempt([&] { return by_equal_bases(goal, Side::before); }) ||
      attempt([&] { return by_equal_bases(goal, Side::after); }) ||
      (terms_.op(old) != Op::concat && attempt([&] { return by_halves(goal, now); })))
    return true;
  // The operands of a long chain can be paired in more ways than are tried, so a
  // failure on large terms is no sign of a fault.
  has_met_a_gap_ |= std::max(terms_[old].size, terms_[now].size) > small_size ||
                    (terms_.width(old) > 1 && seem_equal(terms_, old, now));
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
    const auto reading = terms_.variable_read_by(a);
    if (!have_same_head(old, now) || reading != terms_.variable_read_by(b) ||
        !executor_.budget().spend()) {
      ++era_;
      return false;
    }
    if (reading) {
      agreement_.require({goal.step, reading->first, reading->second});
      continue;
    }
    for (unsigned i = 0; i < old.arity(); ++i)
      twins_.emplace_back(old.operands[i], now.operands[i]);
  }
  return true;
}

// This is how the undefined upper part of a register drops out.
bool Equalities::by_halves(const Goal &goal, TermId whole) {
  if (terms_.op(whole) != Op::concat)
    return false;
  const unsigned seam = terms_.width(terms_[whole].operands[0]);
  const auto are_equal = [&](unsigned offset, unsigned bits) {
    const TermId old = terms_.extract(goal.old, offset, bits);
    return equal(goal.step, old, terms_.extract(goal.now, offset, bits));
  };
  return are_equal(0, seam) && are_equal(seam, terms_.width(whole) - seam);
}

// Of two readings at different times, the later goes back to the earlier.
bool Equalities::by_one_state(const Goal &goal) {
  const Term old = terms_[goal.old];
  const Term now = terms_[goal.now];
  if (!is_reading(old.op) || old.op != now.op || old.operands[0] == now.operands[0])
    return false;
  const std::size_t state =
      std::min(terms_[old.operands[0]].detail, terms_[now.operands[0]].detail);
  const Goal next = {goal.step,
                     executor_.lift_reading(goal.step, Side::before, goal.old, state),
                     executor_.lift_reading(goal.step, Side::after, goal.now, state)};
  return !(next == goal) && equal(goal.step, next.old, next.now);
}

// Takes SIDE's load past a store that nothing else has told it from, by proving that
// the two add their displacements to equal values.  The store is the same on both
// sides, so the other side's address serves.
bool Equalities::by_equal_bases(const Goal &goal, Side side) {
  const bool is_old = side == Side::before;
  const Term load = terms_[is_old ? goal.old : goal.now];
  const std::size_t state = load.op == Op::load ? terms_[load.operands[0]].detail : 0;
  const std::vector<Action> &own = executor_.run(goal.step, side).effects;
  const std::vector<Action> &others =
      executor_.run(goal.step, is_old ? Side::after : Side::before).effects;
  if (state == 0 || state > others.size() || own[state - 1].kind != Action::store ||
      others[state - 1].kind != Action::store ||
      (own[state - 1].flags & Action::is_inexact))
    return false;
  const TermId address = load.operands[1];
  const auto with_bases = [&](TermId base, TermId other_base,
                              std::uint64_t displacement) {
    const TermId place =
        terms_.binary(Op::add, base, terms_.number(terms_.width(base), displacement));
    const std::optional<TermId> known = executor_.normaliser().after_store(
        address, load.width, place, own[state - 1].value);
    if (!known ||
        !equal(goal.step, is_old ? base : other_base, is_old ? other_base : base))
      return false;
    const TermId value = *known != no_id
                             ? *known
                             : terms_.make(Op::load, load.width, load.detail,
                                           terms_.state(state - 1), address);
    return equal(goal.step, is_old ? value : goal.old, is_old ? goal.now : value);
  };
  const TermId base = split_offset(terms_, address).first;
  const TermId stored_at = others[state - 1].address;
  const std::pair<TermId, std::uint64_t> other = split_offset(terms_, stored_at);
  return attempt([&] { return with_bases(base, other.first, other.second); }) ||
         with_bases(address, stored_at, 0);
}

// Unless it GUESSES, operands that commute are paired only as their likeness suggests.
bool Equalities::by_operands(const Goal &goal, bool guesses) {
  const Term old = terms_[goal.old];
  const Term now = terms_[goal.now];
  if (!have_same_head(old, now) || old.arity() == 0 || old.op == Op::concat)
    return false;
  if (old.op == Op::extract) {
    // Bits that neither reads need not be equal, and one side may lack them.
    const TermId a = old.operands[0];
    const TermId b = now.operands[0];
    const unsigned bits = std::min(terms_.width(a), terms_.width(b));
    const bool reads_low_bits =
        old.detail == 0 && terms_.op(a) == Op::variable && terms_.op(b) == Op::variable;
    const TermId first = terms_.extract(a, 0, bits);
    return !reads_low_bits && equal(goal.step, first, terms_.extract(b, 0, bits));
  }
  const auto in_order = [&](const Operands &others) {
    // Two leaves that cannot be equal end the attempt before it has gone far.
    for (unsigned i = 0; i < old.arity(); ++i) {
      const Op leaf = terms_.op(others[i]);
      if ((leaf == Op::number || leaf == Op::state) &&
          terms_.op(old.operands[i]) == leaf && old.operands[i] != others[i])
        return false;
    }
    for (unsigned i = 0; i < old.arity(); ++i)
      if (!equal(goal.step, old.operands[i], others[i]))
        return false;
    return true;
  };
  if (!is_commutative(old.op))
    return in_order(now.operands);
  const Operands &straight = now.operands;
  const Operands swapped = {straight[1], straight[0], no_id};
  const bool suggests_swapped = has_twin(terms_, old.operands, swapped) ||
                                (!has_twin(terms_, old.operands, straight) &&
                                 !look_alike(terms_, old.operands, straight) &&
                                 look_alike(terms_, old.operands, swapped));
  const bool suggests_straight =
      has_twin(terms_, old.operands, straight) ||
      (!suggests_swapped && look_alike(terms_, old.operands, straight) &&
       !(old.op == Op::add &&
         share_a_variable(executor_.normaliser().as_sum(goal.old),
                          executor_.normaliser().as_sum(goal.now), terms_)));
  return (suggests_straight != guesses &&
          attempt([&] { return in_order(straight); })) ||
         (suggests_swapped != guesses && in_order(swapped));
}

// Takes equal parts out of two sums: all twins, or only the parts that cannot leave the
// step; and the extensions that a wider variable now holds.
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
      const auto match =
          std::find_if(now.parts.begin(), now.parts.end(), [&](Sum::Part other) {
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
  const auto is_part = [&](TermId a, TermId b) {
    return a != goal.old || b != goal.now;
  };
  if (cancels_all)
    cancel([&](TermId a, TermId b) {
      return is_part(a, b) && terms_.shape(a) == terms_.shape(b);
    });
  cancel([&](TermId a, TermId b) {
    return is_part(a, b) && terms_.op(a) == terms_.op(b) &&
           terms_.has(a, Term::has_state);
  });
  cancel([&](TermId a, TermId b) {
    const bool is_extension =
        terms_.op(a) == Op::concat || terms_.op(a) == Op::sign_extend;
    return is_part(a, b) && is_extension && terms_.op(b) == Op::variable;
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
  if (!is_predicated(goal) || !executor_.can_carry(goal.now))
    return false;
  const TermId test = first_test(terms_, goal.now);
  const auto if_it_is = [&](bool truth) {
    return equal(goal.step, terms_.number(1, truth), test) &&
           equal(goal.step, goal.old, executor_.decide(goal.now, test, truth));
  };
  return attempt([&] { return if_it_is(true); }) || if_it_is(false);
}

bool Equalities::is_predicated(const Goal &goal) const {
  return terms_.has(goal.now, Term::has_select) &&
         (terms_.op(goal.now) == Op::select || !terms_.has(goal.old, Term::has_select));
}

bool Equalities::at_start(const Goal &goal) {
  const auto [first, old, now] = goal;
  const unsigned free = Term::has_variable | Term::has_state;
  if (terms_.has(old, Term::has_later_state) ||
      terms_.has(now, Term::has_later_state) ||
      (!terms_.has(old, free) && !terms_.has(now, free)))
    return false;
  // What the branches decide bears on these, so they stop in every step.
  const bool depends_on_way = terms_.width(old) == 1 || is_predicated(goal);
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

// Whether NOW is the condition that sends control along WAY, and so has the value
// TRUTH.
bool Equalities::by_branch(const Step::Way &way, TermId truth, TermId now) {
  const TermId choice = executor_.run(way.from, Side::before).choice;
  if (terms_.width(now) != 1 || choice == no_id || terms_.width(choice) != 1 ||
      way.index > 1)
    return false;
  Normaliser &normaliser = executor_.normaliser();
  const bool is_same = terms_.is_number(truth, way.index == 0);
  const TermId expected =
      normaliser.normal(is_same ? choice : terms_.complement(choice));
  const TermId actual = normaliser.normal(now);
  return have_same_head(terms_[expected], terms_[actual]) &&
         terms_.has(expected, Term::has_variable | Term::has_state) &&
         equal(way.from, expected, actual);
}

bool Equalities::on_way(const Step::Way &way, TermId old, TermId now) {
  old = executor_.substitute(way.from, Side::before, old);
  now = executor_.substitute(way.from, Side::after, now);
  if (terms_.is_number(old) && attempt([&] { return by_branch(way, old, now); }))
    return true;
  if (is_predicated({way.from, old, now}) && executor_.can_carry(now))
    for (const bool truth : {true, false})
      if (const TermId test = first_test(terms_, now); attempt([&] {
            return by_branch(way, terms_.number(1, truth), test) &&
                   on_end(way.from, old, executor_.decide(now, test, truth));
          }))
        return true;
  return on_end(way.from, old, now);
}

bool Equalities::on_end(StepId step, TermId old, TermId now) {
  // A goal that changes each time round a loop would do so for ever.
  if (const auto known = known_.find({step, old, now}); known != known_.end())
    return known->second;
  if (visits_[step] == max_visits_)
    return terms_.shape(old) == terms_.shape(now) && as_twins({step, old, now});
  ++visits_[step];
  const bool holds = equal(step, old, now);
  --visits_[step];
  return holds;
}

std::optional<Agreement::Goal> Equalities::settle() {
  while (const std::optional<Agreement::Goal> goal = agreement_.next_assignment()) {
    const auto value = [&](Side side) {
      const TermId whole = executor_.value_after(goal->step, side, goal->variable);
      return terms_.extract(whole, 0, std::min(goal->bits, terms_.width(whole)));
    };
    const TermId old = value(Side::before);
    if (!equal(goal->step, old, value(Side::after)))
      return goal;
  }
  return std::nullopt;
}

bool Equalities::try_equal(StepId step, TermId old, TermId now) {
  return attempt([&] { return equal(step, old, now) && is_settled(); });
}

bool Equalities::try_on_way(const Step::Way &way, TermId old, TermId now) {
  return attempt([&] { return on_way(way, old, now) && is_settled(); });
}

} // namespace preplus::proof
