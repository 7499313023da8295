#include "rtl-passes/pre-pass.h"

#include "core/lcm.h"
#include "core/mcpre.h"
#include "gcc-support/remarks.h"
#include "gcc-support/settings.h"
#include "rtl-passes/copy-propagation.h"
#include "rtl-passes/pre-round.h"

namespace preplus {

namespace {

bool replaced_stock = false;

// Guessed counts are no ground for speculation.
Algorithm algorithm_for(function *fun) {
  if (!has_measured_profile(fun))
    return Algorithm::lcm;
  const Algorithm asked = settings().algorithm;
  return asked == Algorithm::automatic ? Algorithm::mcpre : asked;
}

Placement placement_for(Algorithm algorithm) {
  switch (algorithm) {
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
  MotionDriver driver("rtl-pre", "moved", placement_for(algorithm));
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
        driver.run(round, partially_redundant(round.problem())) == 0)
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
    if (!within_size_budget(fun))
      return 0;
    replaced_stock = true;
    delete_unreachable_blocks();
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
