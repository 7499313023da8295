// Runs the steps symbolically, each side when it is first asked for.
//
// Whatever is said of a step is a term over the variables and the state at its start.

#ifndef PREPLUS_CORE_PROOF_EXECUTION_H
#define PREPLUS_CORE_PROOF_EXECUTION_H

#include <algorithm>
#include <memory>
#include <utility>

#include "core/proof/normal-form.h"
#include "core/proof/product.h"

namespace preplus::proof {

// The work that a proof may still do.
class Budget {
public:
  explicit Budget(std::size_t work) : left_(work) {}

  // Returns whether there is any left.
  bool spend(std::size_t work = 1) {
    left_ -= std::min(work, left_);
    return left_ != 0;
  }
  void give_up() { left_ = 0; }
  bool is_spent() const { return left_ == 0; }

private:
  std::size_t left_;
};

// A term of up to this size can be walked as a tree.
constexpr unsigned small_size = 64;

// What one side does in one step.
struct Run {
  struct Trap {
    TermId term;
    std::uint32_t hint;
    // The barriers of the step that come before it.
    std::uint32_t barriers;
    bool needs_witness;
  };

  // The final values of the variables that it assigns, by variable.
  std::vector<std::pair<VariableId, TermId>> values;
  std::vector<Action> effects;
  std::vector<Trap> traps;
  std::uint32_t barriers = 0;
  TermId choice = no_id;
};

class Executor {
public:
  Executor(Terms &terms, const World &world, const Program &before,
           const Program &after, std::vector<Step> steps, Budget &budget);

  Terms &terms() const { return terms_; }
  Normaliser &normaliser() { return normaliser_; }
  Budget &budget() const { return budget_; }
  const std::vector<Step> &steps() const { return steps_; }
  std::size_t num_variables() const { return world_.variables.size(); }

  // Calls VISIT with each action of SIDE in STEP.
  template <typename Visit>
  void for_each_action(StepId step, Side side, Visit visit) const {
    for (const BlockId b : steps_[step].blocks_of(side))
      for (const Action &action : program(side).actions_of(b))
        visit(action);
  }
  // As the program spells it.
  TermId choice_of(StepId step, Side side) const;

  const Run &run(StepId step, Side side);

  // Whether ID has few enough parts to be carried from step to step.
  bool can_carry(TermId id) const;

  // What VARIABLE holds at the end of STEP; and the same for TERM, which has been
  // carried from the start of a successor.
  TermId value_after(StepId step, Side side, VariableId variable);
  TermId substitute(StepId step, Side side, TermId term);

  // TERM, which can be carried, where the condition TEST is known to be TRUTH.
  TermId decide(TermId term, TermId test, bool truth);

  // Takes the reading ID back past the effects that cannot change it, but to no state
  // before STATE.  A store to its place gives it its value.
  TermId lift_reading(StepId step, Side side, TermId id, std::size_t state);
  // The same for every reading in ID, if ID can be carried.
  TermId lift(StepId step, Side side, TermId id, std::size_t state = 0);

private:
  const Program &program(Side side) const {
    return side == Side::before ? before_ : after_;
  }
  TermId value_before(StepId step, Side side, VariableId variable);
  Run execute(StepId step, Side side);
  TermId instantiate(TermId id);
  template <typename Rewrite> TermId rewrite_once(TermId id, Rewrite rewrite);
  std::optional<TermId> after_store(StepId step, Side side, const Term &load,
                                    const Action &store);

  Terms &terms_;
  const World &world_;
  const Program &before_;
  const Program &after_;
  std::vector<Step> steps_;
  Budget &budget_;
  Normaliser normaliser_;
  // Two for each step.
  std::vector<std::unique_ptr<Run>> runs_;

  // The run in progress.  A variable that it has not assigned has no_id.
  StepId step_ = 0;
  Side side_ = Side::before;
  std::vector<TermId> values_;
  std::size_t effects_before_statement_ = 0;
  std::size_t effects_ = 0;
};

} // namespace preplus::proof

#endif
