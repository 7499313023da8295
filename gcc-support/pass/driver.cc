#include "gcc-support/pass/driver.h"

#include "gcc-support/cost/code-cost.h"
#include "gcc-support/pass/scope.h"
#include "gcc-support/profile/function-graph.h"
#include "gcc-support/report/timers.h"
#include "gcc-support/pass/guard.h"

namespace preplus {

namespace {

bool is_on_gimple(Family family) {
  return family == Family::gospel || family == Family::gimple;
}

bool is_validated(Family family) {
  return family == Family::pre || family == Family::rtl || family == Family::post_ra;
}

// Gospel has a row for each specification instead.
bool has_statistics(Family family) {
  return family != Family::gospel && family != Family::instrumentation;
}

// A trial must end even if the function has outgrown the budget since it began.
std::optional<Exclusion> exclusion_for(Family family) {
  if (family == Family::trial)
    return std::nullopt;
  return family == Family::gospel ? safety_exclusion() : algorithm_exclusion();
}

Weight executed(Family family) {
  if (!statistics_wanted() || family == Family::trial)
    return 0;
  return reload_completed ? measure_code().instructions : function_size().executed;
}

pass_data data_for(const PassRow &row) {
  const bool on_gimple = is_on_gimple(row.family);
  pass_data data = {};
  data.type = on_gimple ? GIMPLE_PASS : RTL_PASS;
  data.name = concat("preplus_", row.name, nullptr);
  data.optinfo_flags = OPTGROUP_OTHER;
  data.tv_id = TV_NONE;
  data.properties_required = on_gimple ? PROP_cfg | PROP_ssa : 0;
  return data;
}

class Driver final : public opt_pass {
public:
  Driver(const PassRow &row, MakeCheckpoint validator)
      : opt_pass(data_for(row), g), row_(row), validator_(validator) {}

  opt_pass *clone() override { return new Driver(row_, validator_); }

  // All that depends on the function is left to execute, where remarks can be made.
  // -fdump-passes calls this with a function that has no body.
  bool gate(function *) override { return row_.make()->is_wanted(); }

  unsigned execute(function *) override {
    const PassTimer timer(row_.name);
    if (const std::optional<Exclusion> exclusion = exclusion_for(row_.family)) {
      report_exclusion(*exclusion);
      return 0;
    }
    const std::unique_ptr<Pass> pass = row_.make();
    Guard guard(is_validated(row_.family) ? validator_ : nullptr);
    PassRun run(row_.name, [&] { guard.before_first_change(); });
    if (const char *obstacle = pass->obstacle()) {
      run.refuse(function_location(), [&] {
        return std::string(function_name(cfun)) + " is left alone: " + obstacle;
      });
      return 0;
    }
    if (pass->is_chosen())
      run_chosen(*pass, run, guard);
    return is_on_gimple(row_.family) || row_.family == Family::trial ? 0
                                                                     : TODO_df_finish;
  }

private:
  void run_chosen(Pass &pass, PassRun &run, Guard &guard) const {
    const Weight before = executed(row_.family);
    pass.run(run);
    const Outcome outcome = guard.judge(run);
    if (has_statistics(row_.family))
      run.report(before, executed(row_.family), outcome == Outcome::undone);
    pass.finish(outcome);
  }

  const PassRow &row_;
  MakeCheckpoint validator_;
};

} // namespace

bool is_enabled(const PassRow &row) {
  const Settings &chosen = settings();
  const bool is_auto = chosen.algorithm == Algorithm::automatic;
  if (is_disabled(row.name))
    return false;
  switch (row.family) {
  case Family::gospel:
    return !chosen.gospel.empty();
  case Family::gimple:
    return is_auto && chosen.gimple;
  case Family::rtl:
    return is_auto && chosen.rtl;
  case Family::post_ra:
    return is_auto && chosen.post_ra;
  case Family::pre:
    return chosen.algorithm != Algorithm::off && (!is_auto || chosen.rtl) &&
           chosen.paths_generate.empty();
  case Family::instrumentation:
    return !chosen.paths_generate.empty();
  case Family::trial:
    return is_auto;
  }
  gcc_unreachable();
}

opt_pass *make_gcc_pass(const PassRow &row, MakeCheckpoint validator) {
  return new Driver(row, validator);
}

} // namespace preplus
