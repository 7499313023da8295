#include "rtl-passes/pre/rtl-pre.h"

#include "core/cmp/cmp.h"
#include "core/placement/lcm.h"
#include "core/placement/mcpre.h"
#include "gcc-support/target/hidden-state.h"
#include "gcc-support/report/remarks.h"
#include "gcc-support/base/settings.h"
#include "gcc-support/report/statistics.h"
#include "gcc-support/trials/trials.h"
#include "rtl-passes/common/copy-propagation.h"
#include "rtl-passes/common/free-units.h"
#include "rtl-passes/resource/path-counters.h"
#include "rtl-passes/pre/costs.h"
#include "rtl-passes/pre/restructuring.h"
#include "rtl-passes/resource/rtl-sink.h"

namespace preplus {

namespace {

// Which of GCC's PRE and the priced cut makes better code shows only after allocation.
constexpr Alternative priced_pre = {"priced-pre", 1};
// GCC's own passes, and ours after allocation, win most of what the priced cut does.
constexpr int priced_pre_discount = 16;
// The priced cut again, after copying the regions that block it.
constexpr Alternative restructuring = {"restructuring", 1};
// Hoisting and sinking into free units, which pays where a unit left free is lost.
constexpr Alternative resource = {"resource", 2};
constexpr int resource_share = 100;

bool replaced_stock = false;

Placement priced_placement(const PreRound &round) {
  return [&](const Problem &problem, Span<ExprId> exprs, NetworkLog &log) {
    PrePrices prices(round.graph(), round.candidates(), problem, exprs);
    return priced_motion(problem, exprs, prices, log);
  };
}

Placement placement_for(Algorithm algorithm, const PreRound &round,
                        const HotPaths &hot_paths) {
  switch (algorithm) {
  case Algorithm::automatic:
    return priced_placement(round);
  case Algorithm::lcm:
    return [](const Problem &problem, Span<ExprId> exprs, NetworkLog &) {
      return lazy_code_motion(problem, exprs);
    };
  case Algorithm::mcpre:
    return mc_pre;
  case Algorithm::mcpre_comp:
    return mc_pre_comp;
  case Algorithm::cmp:
    return settings().partial_speculation ? partial_cmp_pre : cmp_pre;
  case Algorithm::compre:
    return [](const Problem &problem, Span<ExprId> exprs, NetworkLog &) {
      return cm_pre(problem, exprs);
    };
  case Algorithm::pgpre:
    return partial_cmp_pre;
  case Algorithm::resource:
    return [&](const Problem &problem, Span<ExprId> exprs, NetworkLog &log) {
      const std::optional<PathSets> paths = hot_paths.through(round.graph());
      FreeUnits units(round.graph(), problem, [&](ExprId expr) {
        return round.candidates()[expr].model().insn;
      });
      return resource_sensitive_hoisting(problem, exprs, paths ? &*paths : nullptr,
                                         units, log);
    };
  default:
    gcc_unreachable();
  }
}

struct Strategy {
  Algorithm algorithm;
  bool copies_regions;
};

// Returns whether anything changed.
bool run_rounds(Strategy strategy, const HotPaths &hot_paths) {
  const Algorithm algorithm = strategy.algorithm;
  MotionDriver driver("rtl-pre");
  if (algorithm == Algorithm::resource)
    driver.note_paths(hot_paths.origin());
  RegionCopier copier(algorithm);
  Weight evaluations = 0;
  bool changed = false;
  // After the first round, only uses of the last round's temporaries are news.
  auto_bitmap focus;
  for (unsigned number = 1;; ++number) {
    std::optional<PreRound> round;
    std::vector<ExprId> exprs;
    const auto collect = [&] {
      df_analyze();
      round.emplace(number == 1 ? nullptr : static_cast<bitmap>(focus));
      exprs = round->redundant();
    };
    collect();
    if (number == 1)
      evaluations = round->candidates().evaluations();
    if (strategy.copies_regions && copier.run(*round, exprs, driver)) {
      changed = true;
      collect();
    }
    if (algorithm == Algorithm::compre && statistics_wanted() && !exprs.empty())
      driver.count_blocked(blocked_evaluations(round->problem(), exprs));
    if (driver.run(*round, exprs, placement_for(algorithm, *round, hot_paths)) == 0)
      break;
    changed = true;
    commit_edge_insertions();
    if (number == settings().rounds)
      break;
    bitmap_clear(focus);
    propagate_copies(round->copies(), focus);
    if (bitmap_empty_p(focus))
      break;
  }
  driver.report(evaluations, name_of(algorithm));
  return changed;
}

// Returns whether anything changed.
bool move_code(Strategy strategy) {
  const Algorithm algorithm = strategy.algorithm;
  const HotPaths hot_paths;
  bool changed = algorithm != Algorithm::pde && run_rounds(strategy, hot_paths);
  if (algorithm != Algorithm::pde && algorithm != Algorithm::resource)
    return changed;
  // Hoisting leaves copies that nothing reads.
  if (changed)
    delete_trivially_dead_insns(get_insns(), max_reg_num());
  return sink_pseudo_assignments(algorithm, hot_paths) || changed;
}

Weight gain_of_priced_pre(const PreRound &round, Span<ExprId> exprs) {
  const Problem &problem = round.problem();
  NetworkLog log = budgeted_log();
  Weight gain = 0;
  for (const Motion &motion : priced_placement(round)(problem, exprs, log))
    gain += evaluations_saved(problem, motion);
  return gain / priced_pre_discount;
}

std::optional<Strategy> choose_priced_pre() {
  if (!may_choose(priced_pre))
    return std::nullopt;
  df_analyze();
  const PreRound round(nullptr);
  const std::vector<ExprId> exprs = round.redundant();
  if (exprs.empty())
    return std::nullopt;
  std::optional<Strategy> chosen;
  if (choose(priced_pre, gain_of_priced_pre(round, exprs)))
    chosen = {Algorithm::automatic, false};
  if (may_choose(restructuring)) {
    const Weight gain = RegionCopier(Algorithm::automatic).expected_gain(round, exprs);
    if (gain > 0 && choose(restructuring, gain))
      chosen = {Algorithm::automatic, true};
  }
  return chosen;
}

// Nothing, if GCC's own PRE is to run.
std::optional<Strategy> choose_for_auto() {
  const std::optional<Strategy> priced = choose_priced_pre();
  if (may_choose(resource) && unit_table().in_order &&
      choose_by_share(resource, resource_share))
    return Strategy{Algorithm::resource, false};
  return priced;
}

std::optional<Strategy> strategy_for(function *fun) {
  const Algorithm algorithm = settings().algorithm;
  if (algorithm == Algorithm::automatic)
    return choose_for_auto();
  // Guessed counts are no ground for speculation or growth.  The algorithms that sink
  // have their own way to do without.
  if (!has_measured_profile(fun) && algorithm != Algorithm::pde &&
      algorithm != Algorithm::resource)
    return Strategy{Algorithm::lcm, false};
  return Strategy{algorithm,
                  algorithm == Algorithm::compre || algorithm == Algorithm::pgpre};
}

const pass_data pre_pass_data = {
    RTL_PASS, "preplus_pre",  OPTGROUP_OTHER, TV_PRE, PROP_cfglayout, 0, 0,
    0,        TODO_df_finish,
};

class PrePass final : public rtl_opt_pass {
public:
  explicit PrePass(gcc::context *context) : rtl_opt_pass(pre_pass_data, context) {}

  bool gate(function *fun) override {
    replaced_stock = false;
    return optimize > 0 && flag_gcse && fun->cfg &&
           (settings().stress || optimize_function_for_speed_p(fun)) &&
           (settings().algorithm != Algorithm::automatic || has_measured_profile(fun));
  }

  unsigned execute(function *fun) override {
    if (fun->calls_setjmp || fun->has_nonlocal_label) {
      remark_refused(function_location(),
                     std::string("nothing moves in ") + function_name(fun) +
                         ": setjmp or a non-local goto can enter it");
      return 0;
    }
    if (const char *hazard = hidden_state_hazard()) {
      remark_refused(function_location(), std::string("nothing moves in ") +
                                              function_name(fun) + ": " + hazard);
      return 0;
    }
    if (!within_size_budget()) {
      warn_of_size_budget();
      return 0;
    }
    delete_unreachable_blocks();
    if (!settings().paths_generate.empty()) {
      add_path_counters();
      return 0;
    }
    const std::optional<Strategy> strategy = strategy_for(fun);
    if (!strategy)
      return 0;
    replaced_stock = true;
    if (move_code(*strategy)) {
      flag_rerun_cse_after_global_opts = 1;
      cleanup_cfg(0);
    }
    return 0;
  }
};

} // namespace

opt_pass *make_pre_pass(gcc::context *context) { return new PrePass(context); }

bool pre_pass_replaced_stock() { return replaced_stock; }

} // namespace preplus
