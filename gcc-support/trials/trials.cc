#include "gcc-support/trials/trials.h"

#include "gcc-support/target/bundles.h"
#include "gcc-support/report/remarks.h"
#include "gcc-support/cost/cost-model.h"
#include "gcc-support/trials/trial-process.h"
#include "gcc-support/report/timers.h"

namespace preplus {

namespace {

constexpr char pass_name[] = "trial";

// By effort: the gain, in sixteenths of hot_count, that pays for compiling one more
// instruction.
constexpr int gain_per_work[max_effort + 1] = {2, 40, 4, 1};
// By effort: the largest function that is tried, in statements or insns.  Two trials
// treble its cost, and seldom find much to gain in so large a one.
constexpr std::size_t max_size[max_effort + 1] = {1'200, 1'200, 12'000, SIZE_MAX};
// Starting a trial takes as long as compiling this many instructions.
constexpr std::size_t work_to_start = 40;
// An alternative must win by this part of the price, since a profile is inexact.
constexpr int margin_divisor = 512;

// What remarks count: cycles where the code shows them, and instructions elsewhere.
Weight time_of(const CodeCost &cost) {
  return has_bundles ? cost.cycles : cost.instructions;
}
constexpr const char *time_unit = has_bundles ? " cycles" : " instructions";

Verdict current;

std::optional<CodeCost> attempt(const char *name) {
  const PassTimer timer(pass_name);
  ++current.trials;
  const TrialOutcome outcome = run_trial();
  if (!outcome.cost && !in_trial())
    current.refusals.push_back("the trial of candidate " + std::string(name) + " in " +
                               function_name(cfun) + " failed: " + outcome.failure);
  return outcome.cost;
}

bool take(const Alternative &alternative, const std::string &ground) {
  if (!admit_transformation())
    return false;
  current.winner += (current.winner.empty() ? "" : "+") + std::string(alternative.name);
  current.wins.push_back("candidate " + std::string(alternative.name) + " wins" +
                         ground + transformation_tag(pass_name));
  return true;
}

// Returns whether ALTERNATIVE makes better code, or else whether this process is the
// trial that finds out.
bool try_out(const Alternative &alternative) {
  if (current.trials == 0)
    current.stock = current.best = attempt("stock");
  if (!current.best)
    return false;
  const std::optional<CodeCost> cost = attempt(alternative.name);
  if (in_trial())
    return true;
  if (!cost)
    return false;
  const CodeCost &best = *current.best;
  // Work that has gone into a call or a block move has only gone out of sight.
  const bool hides_work = cost->opaque > best.opaque + best.opaque / 16 + hot_count();
  if (hides_work || cost->price >= best.price - best.price / margin_divisor) {
    current.refusals.push_back("candidate " + std::string(alternative.name) +
                               " loses in " + function_name(cfun) + ": " +
                               to_string(time_of(*cost)) + time_unit + " against " +
                               to_string(time_of(best)));
    return false;
  }
  // The price counts bytes too, so a winner may be slower.
  const auto gain = time_of(best) - time_of(*cost);
  const std::string effect = gain >= 0 ? "predicted gain " + to_string(gain)
                                       : "smaller; predicted loss " + to_string(-gain);
  if (!take(alternative,
            " (" + effect + " of " + to_string(time_of(best)) + time_unit + ")"))
    return false;
  current.best = cost;
  return true;
}

// Mostly takes ALTERNATIVE or leaves it at random, since a trial would cost time and
// seldom let it through.
bool choose_under_stress(const Alternative &alternative) {
  constexpr unsigned faces = 16;
  const unsigned face =
      iterative_hash(alternative.name, strlen(alternative.name),
                     iterative_hash_hashval_t(*settings().stress, cfun->funcdef_no)) %
      faces;
  if (face == 0 && settings().effort >= std::max(alternative.effort, 1U))
    return try_out(alternative);
  const unsigned takers = alternative.is_option ? faces / 8 : faces * 3 / 4;
  return face <= takers && take(alternative, " by lot");
}

bool choose_open(const Alternative &alternative, Weight expected_gain,
                 std::size_t size) {
  if (settings().stress)
    return choose_under_stress(alternative);
  const Weight work = size + work_to_start;
  if (16 * expected_gain < work * hot_count() * gain_per_work[settings().effort])
    return false;
  return settings().effort == 0 ? take(alternative, " without a trial")
                                : try_out(alternative);
}

} // namespace

const Verdict &verdict() { return current; }

bool is_offered(const Alternative &alternative) {
  return settings().algorithm == Algorithm::automatic && !is_disabled(pass_name) &&
         (settings().stress || settings().effort >= alternative.effort);
}

bool may_choose(const Alternative &alternative) {
  return !in_trial() && is_offered(alternative) &&
         (settings().stress || function_size().size <= max_size[settings().effort]);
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

void finish_trials() {
  // After an error, GCC skips the verdict pass.
  if (in_trial())
    end_trial(std::nullopt);
  current = Verdict();
}

} // namespace preplus
