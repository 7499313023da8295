#include "rtl-passes/post-ra/post-ra.h"

#include "gcc-support/cost/code-cost.h"
#include "gcc-support/base/settings.h"
#include "gcc-support/report/statistics.h"
#include "rtl-passes/post-ra/rounds.h"
#include "rtl-passes/common/assignments.h"
#include "rtl-passes/common/copy-propagation.h"

namespace preplus {

namespace {

// Later rounds find almost nothing.
constexpr unsigned max_rounds = 3;

bool analyse_if(bool changed) {
  if (changed)
    df_analyze();
  return changed;
}

class PostRaPass final : public rtl_opt_pass {
public:
  PostRaPass(gcc::context *context, const char *dump_name, const char *row_name)
      : rtl_opt_pass({RTL_PASS, dump_name, OPTGROUP_OTHER, TV_GCSE_AFTER_RELOAD, 0, 0,
                      0, 0, TODO_df_finish},
                     context),
        row_name_(row_name) {}

  bool gate(function *fun) override { return may_move_assignments(fun); }

  unsigned execute(function *) override {
    MotionDriver driver(row_name_);
    const Weight before = statistics_wanted() ? measure_code().instructions : 0;
    // Computing the notes also clears debug binds of dead registers.
    df_note_add_problem();
    df_analyze();
    if (epilogue_completed)
      analyse_if(hoist_into_free_registers(driver));
    const unsigned rounds = std::min(settings().rounds, max_rounds);
    for (unsigned round = 0; round < rounds; ++round) {
      const std::size_t copies = propagate_hard_copies(row_name_);
      driver.count_other_transformations(copies);
      analyse_if(copies != 0);
      const bool sank = analyse_if(sink_assignments(driver));
      const bool hoisted = analyse_if(hoist_assignments(driver));
      if (!sank && !hoisted)
        break;
    }
    if (statistics_wanted())
      driver.report(before, "priced", measure_code().instructions);
    return 0;
  }

private:
  const char *row_name_;
};

} // namespace

opt_pass *make_post_ra_pass(gcc::context *context) {
  return new PostRaPass(context, "preplus_post_ra", "post-ra");
}

opt_pass *make_early_post_ra_pass(gcc::context *context) {
  return new PostRaPass(context, "preplus_early_post_ra", "early-post-ra");
}

} // namespace preplus
