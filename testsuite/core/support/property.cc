#include "testsuite/core/support/property.h"

#include <cstdlib>
#include <sstream>

#include <gtest/gtest-spi.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

namespace preplus::test {

namespace {

// Keeps failures from GoogleTest, so that only the smallest case is reported.
rc::detail::CaseResult run_case(const std::function<void()> &property) {
  testing::TestPartResultArray failures;
  {
    const testing::ScopedFakeTestPartResultReporter intercept(&failures);
    property();
  }
  if (failures.size() == 0)
    return {rc::detail::CaseResult::Type::Success};
  std::ostringstream text;
  text << failures.GetTestPartResult(0);
  return {rc::detail::CaseResult::Type::Failure, text.str()};
}

} // namespace

void check_property(int cases, const std::function<void()> &property) {
  rc::detail::Configuration defaults;
  defaults.testParams.seed = 2006;
  defaults.testParams.maxSuccess = cases;
  const char *overrides = std::getenv("RC_PARAMS");
  const rc::detail::TestParams params =
      rc::detail::configFromString(overrides != nullptr ? overrides : "", defaults)
          .testParams;
  rc::detail::TestListenerAdapter silent;
  const rc::detail::TestResult result = rc::detail::checkTestable(
      [&] { return run_case(property); }, rc::detail::TestMetadata(), params, silent,
      defaults.reproduce);

  rc::detail::FailureResult failure;
  if (result.match(failure))
    FAIL() << "Falsified after " << failure.numSuccess << " cases, with seed "
           << params.seed << ":\n"
           << failure.description;
  ASSERT_TRUE(result.is<rc::detail::SuccessResult>());
}

std::uint32_t below(std::size_t limit) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::uint32_t>(0, limit));
}

} // namespace preplus::test
