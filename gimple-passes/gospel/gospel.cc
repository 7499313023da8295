#include "gimple-passes/gospel/gospel.h"

#include "gcc-support/profile/function-graph.h"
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
    StatisticsRow row(interaction_pass, 0, 0);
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
  if (settings().observe && statistics_wanted() && !is_disabled(interaction_pass))
    observer.emplace(program);
  std::size_t applications = 0;
  for (std::size_t step = 0; step < requests.size(); ++step) {
    PassRun run(pass_name(requests[step]));
    if (is_disabled(run.name()))
      continue;
    const Weight before = statistics_wanted() ? function_size().executed : 0;
    Optimiser optimiser(requests[step], program);
    optimiser.run(run, points_seen[step]);
    applications += optimiser.applications();
    if (!statistics_wanted())
      continue;
    run.set("transformation", requests[step].specification->name);
    run.set("step", step);
    run.set("applications", optimiser.applications());
    run.set("abandoned", optimiser.abandoned());
    run.report(before, function_size().executed);
    if (observer && optimiser.applications() != 0)
      observer->record(step, optimiser);
  }
  return applications;
}

class GospelPass final : public Pass {
public:
  bool is_wanted() const override {
    return (symtab->state >= EXPANSION) == runs_late() && !seen_error();
  }

  // The flow graph does not show all that these functions do.
  const char *obstacle() const override {
    if (cfun->has_local_explicit_reg_vars)
      return "it has a register variable";
    if (has_mandatory_tail_call())
      return "nothing may come between a musttail call and its return";
    if (flag_tm)
      return "a transaction may return to its start, as setjmp does";
    return cfun->curr_properties & PROP_gimple_eomp ? nullptr
                                                    : "its OpenMP is not yet expanded";
  }

  void run(PassRun &) override {
    const int blocks = n_basic_blocks_for_fn(cfun);
    if (run_requests() != 0 || n_basic_blocks_for_fn(cfun) != blocks)
      cleanup_tree_cfg();
  }
};

// Unroll-and-jam can give an inner loop a dependence, and does not clear its mark.
void protect_marks(void *gate, void *) {
  if (cfun && current_loops && strcmp(current_pass->name, "unrolljam") == 0)
    for (class loop *loop : loops_list(cfun, LI_ONLY_INNERMOST))
      if (loop->safelen != 0)
        *static_cast<bool *>(gate) = false;
}

void finish_unit(void *, void *) {
  if (runs_late() && (flag_generate_lto || flag_wpa))
    return;
  for (std::size_t step = 0; step < points_seen.size(); ++step)
    if (const Request &request = settings().gospel[step];
        request.point.value_or(0) > points_seen[step] &&
        !is_disabled(pass_name(request)))
      warning_at(
          UNKNOWN_LOCATION, 0, "preplus: there is no point %s@%u: this unit has %u",
          request.specification->name.c_str(), *request.point, points_seen[step]);
}

} // namespace

void start(const char *plugin) {
  if (!settings().derive_file.empty())
    write_derivation(settings().derive_file, settings().gospel);
  if (settings().gospel.empty() || is_disabled("gospel"))
    return;
  if (!optimize && !in_lto_p)
    warning_at(UNKNOWN_LOCATION, 0, "preplus: %qs has no effect without %<-O%>",
               "gospel");
  points_seen.resize(settings().gospel.size());
  register_callback(plugin, PLUGIN_OVERRIDE_GATE, protect_marks, nullptr);
  register_callback(plugin, PLUGIN_FINISH_UNIT, finish_unit, nullptr);
}

std::unique_ptr<Pass> make_pass() { return std::make_unique<GospelPass>(); }

} // namespace preplus::gospel
