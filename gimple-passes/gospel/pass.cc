#include "gimple-passes/gospel/pass.h"

#include "gcc-support/profile/function-graph.h"
#include "gcc-support/target/hidden-state.h"
#include "gcc-support/base/settings.h"
#include "gcc-support/report/statistics.h"
#include "gimple-passes/gospel/derivation.h"
#include "gimple-passes/gospel/optimiser.h"

namespace preplus::gospel {

namespace {

// For each request, in this unit.
std::vector<unsigned> points_seen;

// A profile fits only the graph that it was recorded on, and is read after the early
// optimisations.  With -flto, only the link makes code and statistics.
bool runs_late() {
  return settings().gospel_runs_late.value_or(flag_branch_probabilities ||
                                              profile_arc_flag || flag_auto_profile ||
                                              flag_lto || in_lto_p);
}

// The points that A has and B lacks.
long surplus(const Points &a, const Points &b) {
  long total = 0;
  for (const auto &[key, count] : a) {
    const auto other = b.find(key);
    total += std::max(0L, count - (other == b.end() ? 0 : other->second));
  }
  return total;
}

// Counts the points of every specification that each one creates or destroys.
class Observer {
public:
  explicit Observer(Program &program) : program_(program), points_(all_points()) {}

  void record(std::size_t step, const Optimiser &optimiser) {
    std::vector<std::optional<Points>> now = all_points();
    // A point that was used up is not disabled.
    if (now[step])
      for (const auto &[key, count] : optimiser.applied())
        (*now[step])[key] += count;
    for (std::size_t other = 0; other < now.size(); ++other)
      if (now[other] && points_[other])
        write_row(step, other, surplus(*now[other], *points_[other]),
                  surplus(*points_[other], *now[other]));
    if (now[step])
      for (const auto &[key, count] : optimiser.applied())
        (*now[step])[key] -= count;
    points_ = std::move(now);
  }

private:
  std::vector<std::optional<Points>> all_points() {
    std::vector<std::optional<Points>> points;
    for (const Request &request : settings().gospel)
      points.push_back(Optimiser(request, program_).points());
    return points;
  }

  static void write_row(std::size_t step, std::size_t other, long enabled,
                        long disabled) {
    if (enabled == 0 && disabled == 0)
      return;
    StatisticsRow row("interaction", 0, 0);
    row.set("transformation", settings().gospel[step].specification->name);
    row.set("step", step);
    row.set("affected", settings().gospel[other].specification->name);
    row.set("affected_step", other);
    row.set("enabled", enabled);
    row.set("disabled", disabled);
  }

  Program &program_;
  std::vector<std::optional<Points>> points_;
};

// Returns the number of applications.
std::size_t run_requests() {
  const std::vector<Request> &requests = settings().gospel;
  Program program(std::any_of(requests.begin(), requests.end(), [](const Request &r) {
    return r.specification->has_directions;
  }));
  std::optional<Observer> observer;
  if (settings().observe && statistics_wanted())
    observer.emplace(program);
  std::size_t applications = 0;
  for (std::size_t step = 0; step < requests.size(); ++step) {
    const Weight before = statistics_wanted() ? function_size().executed : 0;
    Optimiser optimiser(requests[step], program);
    optimiser.run(points_seen[step]);
    applications += optimiser.applications();
    if (!statistics_wanted())
      continue;
    StatisticsRow row(optimiser.pass_name().c_str(), before, function_size().executed);
    row.set("transformation", requests[step].specification->name);
    row.set("step", step);
    row.set("applications", optimiser.applications());
    row.set("transformations", optimiser.applications());
    row.set("abandoned", optimiser.abandoned());
    if (observer && optimiser.applications() != 0)
      observer->record(step, optimiser);
  }
  return applications;
}

const pass_data gospel_pass_data = {
    GIMPLE_PASS,
    "preplus_gospel",
    OPTGROUP_OTHER,
    TV_PLUGIN_RUN,
    PROP_cfg | PROP_ssa,
    0,
    0,
    0,
    0,
};

// There is one at the start of GCC's early optimisations, and one after inlining.
class GospelPass final : public gimple_opt_pass {
public:
  explicit GospelPass(gcc::context *context)
      : gimple_opt_pass(gospel_pass_data, context) {}

  opt_pass *clone() override { return new GospelPass(m_ctxt); }

  // The flow graph does not show all that these functions do.
  bool gate(function *fun) override {
    return (symtab->state >= EXPANSION) == runs_late() && !fun->calls_setjmp &&
           !fun->has_nonlocal_label && !fun->has_local_explicit_reg_vars && !flag_tm &&
           (fun->curr_properties & PROP_gimple_eomp) && !seen_error() &&
           !hidden_state_hazard();
  }

  unsigned execute(function *fun) override {
    const int blocks = n_basic_blocks_for_fn(fun);
    return run_requests() != 0 || n_basic_blocks_for_fn(fun) != blocks
               ? TODO_cleanup_cfg
               : 0;
  }
};

// Unroll-and-jam can give an inner loop a dependence, and does not clear its mark.
void protect_marks(void *gate, void *) {
  if (current_pass && cfun && current_loops &&
      strcmp(current_pass->name, "unrolljam") == 0)
    for (class loop *loop : loops_list(cfun, LI_ONLY_INNERMOST))
      if (loop->safelen != 0)
        *static_cast<bool *>(gate) = false;
}

void finish_unit(void *, void *) {
  if (runs_late() && (flag_generate_lto || flag_wpa))
    return;
  for (std::size_t step = 0; step < points_seen.size(); ++step)
    if (const Request &request = settings().gospel[step];
        request.point.value_or(0) > points_seen[step])
      warning_at(
          UNKNOWN_LOCATION, 0, "preplus: there is no point %s@%u: this unit has %u",
          request.specification->name.c_str(), *request.point, points_seen[step]);
}

} // namespace

void register_pass(const char *plugin) {
  if (!settings().derive_file.empty())
    write_derivation(settings().derive_file, settings().gospel);
  if (settings().gospel.empty())
    return;
  if (!optimize && !in_lto_p)
    warning_at(UNKNOWN_LOCATION, 0, "preplus: %qs has no effect without %<-O%>",
               "gospel");
  points_seen.resize(settings().gospel.size());
  register_pass_info info = {new GospelPass(g), "*remove_cgraph_callee_edges", 0,
                             PASS_POS_INSERT_AFTER};
  register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, nullptr, &info);
  register_callback(plugin, PLUGIN_OVERRIDE_GATE, protect_marks, nullptr);
  register_callback(plugin, PLUGIN_FINISH_UNIT, finish_unit, nullptr);
}

} // namespace preplus::gospel
