#include "gcc-support/pass/driver.h"

#include "gcc-support/cost/code-cost.h"
#include "gcc-support/pass/call-graph.h"
#include "gcc-support/pass/scope.h"
#include "gcc-support/profile/function-graph.h"
#include "gcc-support/report/timers.h"
#include "gcc-support/pass/guard.h"

namespace preplus {

namespace {

bool is_on_gimple(Family family) {
  return family == Family::gospel || family == Family::gimple ||
         family == Family::call_graph;
}

bool is_validated(Family family) {
  return family == Family::pre || family == Family::rtl || family == Family::post_ra;
}

// Gospel has a row for each specification instead.
bool has_statistics(Family family) {
  return family != Family::gospel && family != Family::instrumentation;
}

// A trial must end even if the function has outgrown the budget since it began.  A node
// of the call graph may be many functions, which its pass must judge.
std::optional<Exclusion> exclusion_for(Family family) {
  if (family == Family::trial || family == Family::call_graph)
    return std::nullopt;
  return family == Family::gospel ? safety_exclusion() : algorithm_exclusion();
}

Weight executed(Family family) {
  if (!statistics_wanted() || family == Family::trial)
    return 0;
  return reload_completed ? measure_code().instructions : function_size().executed;
}

pass_data data_for(const PassRow &row, opt_pass_type type) {
  pass_data data = {};
  data.type = type;
  data.name = concat("preplus_", row.name, nullptr);
  data.optinfo_flags = OPTGROUP_OTHER;
  data.tv_id = TV_NONE;
  data.properties_required = type == GIMPLE_PASS ? PROP_cfg | PROP_ssa : 0;
  return data;
}

void run_chosen(const PassRow &row, Pass &pass, PassRun &run, Guard &guard) {
  const Weight before = executed(row.family);
  pass.run(run);
  const Outcome outcome = guard.judge(run);
  if (has_statistics(row.family))
    run.report(before, executed(row.family), outcome == Outcome::undone);
  pass.finish(outcome);
}

// Returns whether the pass looked into the current function.
bool run_on_function(const PassRow &row, MakeCheckpoint validator) {
  const PassTimer timer(row.name);
  if (const std::optional<Exclusion> exclusion = exclusion_for(row.family)) {
    report_exclusion(*exclusion);
    return false;
  }
  const std::unique_ptr<Pass> pass = row.make();
  Guard guard(is_validated(row.family) ? validator : nullptr);
  PassRun run(row.name, [&] { guard.before_first_change(); });
  if (const char *obstacle = pass->obstacle()) {
    run.refuse(function_location(), [&] {
      return std::string(function_name(cfun)) + " is left alone: " + obstacle;
    });
    return false;
  }
  if (pass->is_chosen())
    run_chosen(row, *pass, run, guard);
  return true;
}

class Driver final : public opt_pass {
public:
  Driver(const PassRow &row, MakeCheckpoint validator)
      : opt_pass(data_for(row, is_on_gimple(row.family) ? GIMPLE_PASS : RTL_PASS), g),
        row_(row), validator_(validator) {}

  opt_pass *clone() override { return new Driver(row_, validator_); }

  // All that depends on the function is left to execute, where remarks can be made.
  // -fdump-passes calls this with a function that has no body.
  bool gate(function *) override { return row_.make()->is_wanted(); }

  unsigned execute(function *) override {
    const bool ran = run_on_function(row_, validator_);
    return ran && type == RTL_PASS && row_.family != Family::trial ? TODO_df_finish : 0;
  }

private:
  const PassRow &row_;
  MakeCheckpoint validator_;
};

class CallGraphDriver final : public ipa_opt_pass_d {
public:
  // It has no summary to stream, and nothing to apply later.
  explicit CallGraphDriver(const PassRow &row)
      : ipa_opt_pass_d(data_for(row, IPA_PASS), g, nullptr, nullptr, nullptr, nullptr,
                       nullptr, nullptr, 0, nullptr, nullptr),
        row_(row) {}

  bool gate(function *) override {
    return optimize > 0 && !seen_error() && row_.make()->is_wanted();
  }

  unsigned execute(function *) override {
    const unsigned before = transformations_admitted();
    for_each_compiled_node([&] { run_on_function(row_, nullptr); });
    return transformations_admitted() == before ? 0 : TODO_remove_functions;
  }

private:
  const PassRow &row_;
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
  case Family::call_graph:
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
  if (row.family == Family::call_graph)
    return new CallGraphDriver(row);
  return new Driver(row, validator);
}

} // namespace preplus
