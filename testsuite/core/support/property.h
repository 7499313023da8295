// Properties: tests that run on many generated cases.
//
// RapidCheck draws the cases and shrinks a failing one.  Its headers are slow to
// compile, so they stay behind this interface.

#ifndef PREPLUS_TESTSUITE_CORE_SUPPORT_PROPERTY_H
#define PREPLUS_TESTSUITE_CORE_SUPPORT_PROPERTY_H

#include <cstddef>
#include <cstdint>
#include <functional>

namespace preplus::test {

// Runs PROPERTY, which uses GoogleTest's assertions, CASES times from a fixed seed.
// RC_PARAMS="seed=1 max_success=100000" in the environment overrides both.
void check_property(int cases, const std::function<void()> &property);

// Within a property, draws a number below LIMIT.  It shrinks towards zero.
std::uint32_t below(std::size_t limit);

// Shrinks towards false.
inline bool one_in(std::uint32_t n) { return below(n) == n - 1; }

} // namespace preplus::test

#endif
