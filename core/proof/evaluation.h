// What the operations mean, on numbers.

#ifndef PREPLUS_CORE_PROOF_EVALUATION_H
#define PREPLUS_CORE_PROOF_EVALUATION_H

#include <functional>
#include <optional>

#include "core/proof/terms.h"

namespace preplus::proof {

using Values = std::array<std::uint64_t, 3>;

// TERM's operation on the values of its OPERANDS.  Nothing, if the operation has no
// fixed meaning, or is wider than a number.
std::optional<std::uint64_t> apply(const Terms &terms, const Term &term,
                                   const Values &operands);

// Gives the values that `apply' does not.
using Interpretation = std::function<std::uint64_t(const Term &, const Values &)>;

// It takes as long as ID is large as a tree.
std::uint64_t evaluate(const Terms &terms, TermId id, const Interpretation &interpret);

// Whether A and B agree on some arbitrary values, which twin variables share.  This
// proves nothing, but tells a gap in the rules from a wrong change.
bool seem_equal(const Terms &terms, TermId a, TermId b);

} // namespace preplus::proof

#endif
