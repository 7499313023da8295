#include "gcc-support/trials/trials.h"

#include "gcc-support/target/bundles.h"
#include "gcc-support/target/hidden-state.h"
#include "gcc-support/report/remarks.h"
#include "gcc-support/report/statistics.h"
#include "gcc-support/cost/cost-model.h"
#include "gcc-support/trials/trial-process.h"

namespace preplus {

namespace {

constexpr char pass_name[] = "trial";

// By effort: the gain, in sixteenths of hot_count, that pays for compiling one more
// instruction.
constexpr int gain_per_work[max_effort + 1] = {2, 40, 4, 1};
// Starting a trial takes as long as compiling this many instructions.
constexpr std::size_t work_to_start = 40;
// An alternative must win by this part of the price, since a profile is inexact.
constexpr int margin_divisor = 512;

// What remarks count: cycles where the code shows them, and instructions elsewhere.
Weight time_of(const CodeCost &cost) {
  return has_bundles ? cost.cycles : cost.instructions;
}
constexpr const char *time_unit = has_bundles ? " cycles" : " instructions";

// What has been decided for the current function.
class Verdict {
public:
  // Returns whether ALTERNATIVE makes better code, or else whether this process is
  // the trial that finds out.
  bool try_out(const Alternative &alternative) {
    if (trials_ == 0)
      stock_ = best_ = attempt("stock");
    if (!best_)
      return false;
    const std::optional<CodeCost> cost = attempt(alternative.name);
    if (in_trial())
      return true;
    if (!cost)
      return false;
    // Work that has gone into a call or a block move has only gone out of sight.
    const bool hides_work =
        cost->opaque > best_->opaque + best_->opaque / 16 + hot_count();
    if (hides_work || cost->price >= best_->price - best_->price / margin_divisor) {
      refusals_.push_back("candidate " + std::string(alternative.name) + " loses in " +
                          function_name(cfun) + ": " + to_string(time_of(*cost)) +
                          time_unit + " against " + to_string(time_of(*best_)));
      return false;
    }
    if (!take(alternative, " (predicted gain " +
                               to_string(time_of(*best_) - time_of(*cost)) + " of " +
                               to_string(time_of(*best_)) + time_unit + ")"))
      return false;
    best_ = cost;
    return true;
  }

  bool take(const Alternative &alternative, const std::string &ground) {
    if (!admit_transformation())
      return false;
    winner_ += (winner_.empty() ? "" : "+") + std::string(alternative.name);
    wins_.push_back("candidate " + std::string(alternative.name) + " wins" + ground +
                    transformation_tag(pass_name));
    return true;
  }

  // A choice may come up between passes, where no remark can be made.
  void report() const {
    for (const std::string &text : refusals_)
      remark_refused(function_location(), text);
    for (const std::string &text : wins_)
      remark_done(function_location(), text);
    if (best_ && wins_.empty())
      remark_done(function_location(),
                  std::string("candidate stock wins in ") + function_name(cfun));
    if (!statistics_wanted() || (trials_ == 0 && wins_.empty()))
      return;
    const Weight before = stock_ ? stock_->instructions : 0;
    const Weight after = best_ ? best_->instructions : 0;
    StatisticsRow row(pass_name, before, after);
    row.set("winner", winner_.empty() ? "stock" : winner_);
    row.set("candidates", trials_);
    row.set("transformations", wins_.size());
    row.set("predicted_instructions", before);
    row.set("predicted_gain", before - after);
    if (has_bundles && best_) {
      row.set("predicted_cycles_before", stock_->cycles);
      row.set("predicted_cycles_after", best_->cycles);
    }
  }

private:
  std::optional<CodeCost> attempt(const char *name) {
    ++trials_;
    const TrialOutcome outcome = run_trial();
    if (!outcome.cost && !in_trial())
      refusals_.push_back("the trial of candidate " + std::string(name) + " in " +
                          function_name(cfun) + " failed: " + outcome.failure);
    return outcome.cost;
  }

  std::size_t trials_ = 0;
  std::optional<CodeCost> stock_;
  std::optional<CodeCost> best_;
  std::string winner_;
  std::vector<std::string> wins_;
  std::vector<std::string> refusals_;
};

Verdict verdict;

// Mostly takes ALTERNATIVE or leaves it at random, since a trial would cost time and
// seldom let it through.
bool choose_under_stress(const Alternative &alternative) {
  constexpr unsigned faces = 16;
  const unsigned face =
      iterative_hash(alternative.name, strlen(alternative.name),
                     iterative_hash_hashval_t(*settings().stress, cfun->funcdef_no)) %
      faces;
  if (face == 0 && settings().effort >= std::max(alternative.effort, 1U))
    return verdict.try_out(alternative);
  const unsigned takers = alternative.effort <= 1 ? faces * 3 / 4 : faces / 8;
  return face <= takers && verdict.take(alternative, " by lot");
}

bool choose_open(const Alternative &alternative, Weight expected_gain,
                 std::size_t size) {
  if (settings().stress)
    return choose_under_stress(alternative);
  const Weight work = size + work_to_start;
  if (16 * expected_gain < work * hot_count() * gain_per_work[settings().effort])
    return false;
  return settings().effort == 0 ? verdict.take(alternative, " without a trial")
                                : verdict.try_out(alternative);
}

const pass_data verdict_pass_data = {
    RTL_PASS, "preplus_trial", OPTGROUP_OTHER, TV_NONE, 0, 0, 0, 0, 0,
};

class VerdictPass final : public rtl_opt_pass {
public:
  explicit VerdictPass(gcc::context *context)
      : rtl_opt_pass(verdict_pass_data, context) {}

  unsigned execute(function *) override {
    if (in_trial())
      end_trial(seen_error() ? std::nullopt : std::optional(measure_final_code()));
    verdict.report();
    return 0;
  }
};

} // namespace

bool auto_applies() {
  if (settings().algorithm != Algorithm::automatic || optimize == 0 || !flag_gcse ||
      !cfun->cfg || !has_measured_profile(cfun) || cfun->calls_setjmp ||
      cfun->has_nonlocal_label)
    return false;
  const bool hot = optimize_function_for_speed_p(cfun) &&
                   count_or(cfun->cfg->count_max, 0) >= hot_count();
  return (hot || settings().stress) && within_size_budget() && !hidden_state_hazard();
}

bool may_choose(const Alternative &alternative) {
  return !in_trial() &&
         (settings().stress || settings().effort >= alternative.effort) &&
         auto_applies();
}

bool choose(const Alternative &alternative, Weight expected_gain) {
  return may_choose(alternative) &&
         choose_open(alternative, expected_gain, function_size().size);
}

bool choose_by_share(const Alternative &alternative, int share) {
  if (!may_choose(alternative))
    return false;
  const FunctionSize size = function_size();
  return choose_open(alternative, size.executed / share, size.size);
}

opt_pass *make_verdict_pass(gcc::context *context) { return new VerdictPass(context); }

void finish_trials() {
  // After an error, GCC skips the verdict pass.
  if (in_trial())
    end_trial(std::nullopt);
  verdict = Verdict();
}

} // namespace preplus
