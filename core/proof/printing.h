// Terms as text, for dumps and tests.

#ifndef PREPLUS_CORE_PROOF_PRINTING_H
#define PREPLUS_CORE_PROOF_PRINTING_H

#include "core/proof/terms.h"

namespace preplus::proof {

// As in `add.64(v3, 8)'.  What lies deeper than DEPTH is left out.
std::string spell(const Terms &terms, TermId id, unsigned depth = 6);

} // namespace preplus::proof

#endif
