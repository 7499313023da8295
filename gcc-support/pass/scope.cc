#include "gcc-support/pass/scope.h"

#include "gcc-support/cost/cost-model.h"
#include "gcc-support/report/advice.h"
#include "gcc-support/report/remarks.h"
#include "gcc-support/target/hidden-state.h"

namespace preplus {

namespace {

constexpr char too_large[] = "it is past the size budget";

// Why there is nothing to gain, or null.
const char *lack_of_gain() {
  const bool is_auto = settings().algorithm == Algorithm::automatic;
  if (!options_allow_passes(cfun->decl))
    return "its options run no PRE";
  if (is_auto && !has_measured_profile(cfun))
    return "it has no measured profile";
  if (!is_optimised_for_speed())
    return "it is optimised for size";
  return is_auto && !is_hot_function() ? "it is not hot" : nullptr;
}

} // namespace

std::optional<Exclusion> safety_exclusion() {
  if (cfun->calls_setjmp || cfun->has_nonlocal_label)
    return Exclusion{"setjmp or a non-local goto can enter it"};
  if (const char *hazard = hidden_state_hazard())
    return Exclusion{hazard};
  return std::nullopt;
}

std::optional<Exclusion> algorithm_exclusion() {
  if (const char *reason = lack_of_gain())
    return Exclusion{reason, true};
  if (!within_size_budget())
    return Exclusion{too_large};
  return safety_exclusion();
}

void report_exclusion(const Exclusion &exclusion) {
  static int last_function = -1;
  if (std::exchange(last_function, cfun->funcdef_no) == cfun->funcdef_no)
    return;
  if (exclusion.reason == too_large)
    warn_of_size_budget();
  if (!remarks_wanted())
    return;
  const std::string text =
      std::string("nothing moves in ") + function_name(cfun) + ": " + exclusion.reason;
  // The details of the statistics are for the functions that matter.
  if (exclusion.is_routine)
    print_refusal(function_location(), text);
  else
    remark_refused(function_location(), text);
}

} // namespace preplus
