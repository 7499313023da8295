// Proves that a term of one side equals a term of the other.
//
// A goal is taken apart as far as the two terms are built alike.  What is left must
// hold at the start of its step, so at the end of each step before it, where
// substitution turns it into a new goal.  A goal that comes round a loop to itself
// holds by induction. The goals that stand when none is left to follow are a fixed
// point of equalities.

#ifndef PREPLUS_CORE_PROOF_EQUALITIES_H
#define PREPLUS_CORE_PROOF_EQUALITIES_H

#include <unordered_map>

#include "core/proof/agreement.h"

namespace preplus::proof {

class Equalities {
public:
  // Goals within goals may come to one step at most MAX_VISITS times.
  Equalities(Executor &executor, std::uint8_t max_visits)
      : executor_(executor), terms_(executor.terms()), agreement_(executor),
        visits_(executor.steps().size()), max_visits_(max_visits) {}

  // Whether OLD, of the side `before', equals NOW whenever STEP runs; or is undefined
  // where it does not.  The answer stands once `settle' has succeeded.
  bool equal(StepId step, TermId old, TermId now);

  // Proves the goals that were put off.  Returns the one that fails, if any.
  std::optional<Agreement::Goal> settle();

  // Proves and settles at once, or else leaves no trace.  All else must be settled.
  bool try_equal(StepId step, TermId old, TermId now);

  // The same for terms of the start of a step, when it is entered by WAY.
  bool try_on_way(const Step::Way &way, TermId old, TermId now);

  // Whether a goal has failed though its terms seem equal.
  bool has_met_a_gap() const { return has_met_a_gap_; }

  // If set, it is told of each goal that fails.
  std::function<void(StepId, TermId old, TermId now)> on_failure;

private:
  struct Goal {
    StepId step;
    TermId old;
    TermId now;

    bool operator==(const Goal &other) const {
      return step == other.step && old == other.old && now == other.now;
    }
  };
  struct GoalHash {
    std::size_t operator()(const Goal &goal) const {
      return blend(goal.step, (std::uint64_t{goal.old} << 32) | goal.now);
    }
  };
  struct Mark {
    std::size_t accepted;
    std::size_t agreements;
  };
  // When `old' was last found to be the twin of `now'.
  struct Sighting {
    std::uint32_t era = 0;
    StepId step = no_id;
    TermId now = no_id;
  };

  template <typename Prove> bool attempt(Prove prove);
  bool is_settled() { return !settle() && !executor_.budget().is_spent(); }
  Mark mark() const { return {accepted_.size(), agreement_.mark()}; }
  void roll_back(const Mark &mark);
  bool accept(const Goal &goal);

  // The ways to prove a goal, in the order in which they are tried.
  bool search(const Goal &goal);
  bool as_twins(const Goal &goal);
  bool by_halves(const Goal &goal, TermId whole);
  bool by_one_state(const Goal &goal);
  bool by_operands(const Goal &goal, bool guesses);
  bool by_cancelling(const Goal &goal, bool cancels_all);
  bool by_cases(const Goal &goal);
  bool at_start(const Goal &goal);
  bool by_equal_bases(const Goal &goal, Side side);
  bool is_predicated(const Goal &goal) const;
  bool by_branch(const Step::Way &way, TermId truth, TermId now);
  bool on_way(const Step::Way &way, TermId old, TermId now);
  bool on_end(StepId step, TermId old, TermId now);

  Executor &executor_;
  Terms &terms_;
  Agreement agreement_;
  std::vector<std::uint8_t> visits_;
  std::uint8_t max_visits_;
  // True for a goal that is proved or assumed, and false for one that has failed.
  std::unordered_map<Goal, bool, GoalHash> known_;
  std::vector<Goal> accepted_;
  std::vector<Sighting> sightings_;
  std::vector<std::pair<TermId, TermId>> twins_;
  // Sightings lapse when what they required is taken back.
  std::uint32_t era_ = 1;
  unsigned depth_ = 0;
  bool has_met_a_gap_ = false;
};

} // namespace preplus::proof

#endif
