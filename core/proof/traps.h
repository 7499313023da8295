// Proves that no operation which may trap runs on a path that lacked it.

#ifndef PREPLUS_CORE_PROOF_TRAPS_H
#define PREPLUS_CORE_PROOF_TRAPS_H

#include <set>

#include "core/proof/equalities.h"

namespace preplus::proof {

class Traps {
public:
  // All of EQUALITIES' goals must be settled.
  Traps(Executor &executor, Equalities &equalities)
      : executor_(executor), terms_(executor.terms()), equalities_(equalities),
        ahead_(executor.steps().size()), visits_(ahead_.size()) {}

  // Whether each trap of the side `after' in STEP has a witness.
  bool are_witnessed(StepId step);

private:
  struct Operation {
    TermId term;
    std::uint32_t hint;
  };
  using Witnesses = std::vector<Operation>;

  // How much alike a witness must look, to be worth an attempt.
  enum class Likeness { twin, same_hint, same_operation };

  // What every path from the start of a step evaluates before any barrier.
  struct Ahead {
    enum { unknown, provisional, final } state = unknown;
    Witnesses witnesses = {};
  };

  Witnesses witnesses_at(StepId step, std::uint32_t barriers);
  Witnesses ahead_of_end(StepId step);
  const Witnesses &ahead_of_start(StepId step);

  bool has_witness(StepId step, Operation trap, std::uint32_t barriers);
  bool matches(StepId step, const Operation &witness, const Operation &trap,
               Likeness likeness);
  bool has_witness_behind(StepId step, Operation trap);

  Executor &executor_;
  Terms &terms_;
  Equalities &equalities_;
  std::vector<Ahead> ahead_;
  std::vector<std::uint8_t> visits_;
  std::vector<StepId> provisional_;
  std::size_t open_steps_ = 0;
  // How often a provisional answer has been used.
  std::size_t guesses_ = 0;
  // The traps that the search backward has reached, at the starts of steps.
  std::set<std::pair<StepId, TermId>> assumed_;
  // The least that the search in hand asks for.
  Likeness least_ = Likeness::twin;
  unsigned depth_ = 0;
};

} // namespace preplus::proof

#endif
