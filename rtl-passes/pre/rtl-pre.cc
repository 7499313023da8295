#include "rtl-passes/pre/rtl-pre.h"

#include "core/cmp/cmp.h"
#include "core/placement/lcm.h"
#include "core/placement/mcpre.h"
#include "gcc-support/target/hidden-state.h"
#include "gcc-support/trials/trials.h"
#include "rtl-passes/common/free-units.h"
#include "rtl-passes/pre/costs.h"
#include "rtl-passes/pre/restructuring.h"
#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/common/available-copies.h"
#include "rtl-passes/common/debug-binds.h"
#include "rtl-passes/common/replacement.h"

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

// Makes the uses of the pseudos that COPIES set read the sources, and adds the sources
// that gained a use to GAINED_USES.  The copies themselves stay.
void propagate_copies(const std::vector<rtx_insn *> &copies, bitmap gained_uses) {
  for_each_copy_use(copies, [&](rtx_insn *insn, const Copy &copy) {
    if (DEBUG_INSN_P(insn)) {
      rebind(insn, copy.dest, copy.source);
    } else if (has_replaceable_reads(insn)) {
      validate_replace_src_group(copy.dest, copy.source, insn);
      if (num_changes_pending() != 0 && apply_change_group())
        bitmap_set_bit(gained_uses, REGNO(copy.source));
    }
  });
}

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

void run_rounds(Strategy strategy, const HotPaths &hot_paths, PassRun &run) {
  const Algorithm algorithm = strategy.algorithm;
  MotionDriver driver(run);
  RegionCopier copier(algorithm);
  Weight evaluations = 0;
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
    if (number == 1) {
      evaluations = round->candidates().evaluations();
      round->candidates().explain_exclusions(run);
    }
    if (strategy.copies_regions && copier.run(*round, exprs, driver))
      collect();
    if (algorithm == Algorithm::compre && statistics_wanted() && !exprs.empty())
      driver.count_blocked(blocked_evaluations(round->problem(), exprs));
    if (driver.run(*round, exprs, placement_for(algorithm, *round, hot_paths)) == 0)
      break;
    commit_edge_insertions();
    if (number == settings().rounds)
      break;
    bitmap_clear(focus);
    propagate_copies(round->copies(), focus);
    if (bitmap_empty_p(focus))
      break;
  }
  driver.report(name_of(algorithm));
  run.set_evaluations(evaluations, evaluations - driver.evaluations_removed());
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

std::optional<Strategy> choose_strategy() {
  const Algorithm algorithm = settings().algorithm;
  if (algorithm == Algorithm::automatic)
    return choose_for_auto();
  // Guessed counts are no ground for speculation or growth.  `resource' has its own way
  // to do without.
  if (!has_measured_profile(cfun) && algorithm != Algorithm::resource)
    return Strategy{Algorithm::lcm, false};
  return Strategy{algorithm,
                  algorithm == Algorithm::compre || algorithm == Algorithm::pgpre};
}

class PrePass final : public Pass {
public:
  bool is_wanted() const override { return settings().algorithm != Algorithm::pde; }

  const char *obstacle() const override {
    return flag_gcse ? nullptr : "-fno-gcse turns this pass off";
  }

  bool is_chosen() override {
    delete_unreachable_blocks();
    strategy_ = choose_strategy();
    return strategy_.has_value();
  }

  void run(PassRun &run) override {
    const HotPaths &hot_paths =
        replacement().emplace(Replacement{strategy_->algorithm}).hot_paths;
    run_rounds(*strategy_, hot_paths, run);
    if (strategy_->algorithm != Algorithm::resource)
      return;
    run.set("paths", hot_paths.origin());
    // Hoisting leaves copies that nothing reads, which would keep others from sinking.
    if (run.transformations() != 0)
      delete_trivially_dead_insns(get_insns(), max_reg_num());
  }

  void finish(Outcome outcome) override {
    replacement()->has_changed_code = outcome == Outcome::changed;
    if (outcome == Outcome::undone)
      replacement().reset();
    else if (strategy_->algorithm != Algorithm::resource || is_disabled("rtl-sink"))
      finish_replacement();
  }

private:
  std::optional<Strategy> strategy_;
};

} // namespace

std::unique_ptr<Pass> make_rtl_pre_pass() { return std::make_unique<PrePass>(); }

} // namespace preplus
