// The file that `derive=' writes.  docs/gospel-interactions.md describes it.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_DERIVATION_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_DERIVATION_H

#include "gcc-support/base/gcc-compat.h"

#include "core/gospel/request.h"

namespace preplus::gospel {

void write_derivation(const std::string &path, const std::vector<Request> &requests);

} // namespace preplus::gospel

#endif
