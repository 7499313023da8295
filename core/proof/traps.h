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
        ahead_(executor.steps().size()) {}

  // Whether each trap of the side `after' in STEP has a witness.
  bool are_witnessed(StepId step);

private:
  using Witnesses = std::vector<TermId>;

  Witnesses witnesses_at(StepId step, std::uint32_t barriers);
  Witnesses ahead_of_end(StepId step);
  const Witnesses &ahead_of_start(StepId step);

  bool has_witness(StepId step, TermId trap, std::uint32_t barriers);
  bool matches(StepId step, TermId trap, const Witnesses &witnesses, bool twins);
  bool has_witness_behind(StepId step, TermId trap);

  Executor &executor_;
  Terms &terms_;
  Equalities &equalities_;
  // For each step, what every path from its start evaluates before any barrier.
  std::vector<std::optional<Witnesses>> ahead_;
  // The traps that the search backward has reached, at the starts of steps.
  std::set<std::pair<StepId, TermId>> assumed_;
  // Whether a search also tries the witnesses that are spelled differently.
  bool is_thorough_ = false;
  unsigned depth_ = 0;
};

} // namespace preplus::proof

#endif
