#include "rtl-passes/pre-pass.h"

#include "core/lcm.h"
#include "core/mcpre.h"
#include "gcc-support/remarks.h"
#include "gcc-support/settings.h"
#include "gcc-support/trials.h"
#include "rtl-passes/pre-prices.h"
#include "rtl-passes/copy-propagation.h"
#include "rtl-passes/pre-round.h"

namespace preplus {

namespace {

// Which of GCC's PRE and the priced cut makes better code shows only after allocation.
constexpr Alternative priced_pre = {"priced-pre", 1};
// GCC's own passes, and ours after allocation, win most of what the priced cut does.
constexpr int priced_pre_discount = 16;

bool replaced_stock = false;

// Guessed counts are no ground for speculation.
Algorithm algorithm_for(function *fun) {
  return has_measured_profile(fun) ? settings().algorithm : Algorithm::lcm;
}

Placement placement_for(Algorithm algorithm, const PreRound &round) {
  switch (algorithm) {
  case Algorithm::automatic:
    return [&](const Problem &problem, Span<ExprId> exprs, NetworkLog &log) {
      PrePrices prices(round.graph(), round.candidates(), problem, exprs);
      return priced_motion(problem, exprs, prices, log);
    };
  case Algorithm::lcm:
    return [](const Problem &problem, Span<ExprId> exprs, NetworkLog &) {
      return lazy_code_motion(problem, exprs);
    };
  case Algorithm::mcpre:
    return mc_pre;
  case Algorithm::mcpre_comp:
    return mc_pre_comp;
  default:
    gcc_unreachable();
  }
}

// Returns whether anything moved.
bool run_rounds(Algorithm algorithm) {
  MotionDriver driver("rtl-pre");
  Weight evaluations = 0;
  bool changed = false;
  // After the first round, only readers of the last round's temporaries are news.
  auto_bitmap focus;
  for (unsigned number = 1;; ++number) {
    df_analyze();
    PreRound round(number == 1 ? nullptr : static_cast<bitmap>(focus));
    if (number == 1)
      evaluations = round.candidates().evaluations();
    if (round.candidates().size() == 0 ||
        driver.run(round, partially_redundant(round.problem()),
                   placement_for(algorithm, round)) == 0)
      break;
    changed = true;
    commit_edge_insertions();
    if (number == settings().rounds)
      break;
    bitmap_clear(focus);
    propagate_copies(round.copies(), focus);
    if (bitmap_empty_p(focus))
      break;
  }
  driver.report(evaluations, name_of(algorithm));
  return changed;
}

bool choose_priced_pre() {
  if (!may_choose(priced_pre))
    return false;
  df_analyze();
  const PreRound round(nullptr);
  if (round.candidates().size() == 0)
    return false;
  const Problem &problem = round.problem();
  NetworkLog log = budgeted_log();
  Weight gain = 0;
  for (const Motion &motion : placement_for(Algorithm::automatic, round)(
           problem, partially_redundant(problem), log))
    gain +=
        evaluations_deleted(problem, motion) - evaluations_inserted(problem, motion);
  return choose(priced_pre, gain / priced_pre_discount);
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
    return optimize > 0 && flag_gcse &&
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
    if (!within_size_budget()) {
      warn_of_size_budget();
      return 0;
    }
    delete_unreachable_blocks();
    if (settings().algorithm == Algorithm::automatic && !choose_priced_pre())
      return 0;
    replaced_stock = true;
    if (run_rounds(algorithm_for(fun))) {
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
