// Counts the test program's allocations.

#ifndef PREPLUS_TESTSUITE_CORE_SUPPORT_ALLOCATION_COUNT_H
#define PREPLUS_TESTSUITE_CORE_SUPPORT_ALLOCATION_COUNT_H

#include <cstddef>

namespace preplus::test {

// The calls of operator new so far.
std::size_t allocation_count();

} // namespace preplus::test

#endif
