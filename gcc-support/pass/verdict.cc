#include "gcc-support/pass/verdict.h"

#include "gcc-support/target/traits.h"
#include "gcc-support/trials/trial-process.h"
#include "gcc-support/trials/trials.h"

namespace preplus {

namespace {

class VerdictPass final : public Pass {
public:
  bool is_chosen() override {
    if (in_trial())
      end_trial(seen_error() ? std::nullopt : std::optional(measure_final_code()));
    return verdict().trials != 0 || !verdict().wins.empty();
  }

  // A choice may come up between passes, where no remark can be made.
  void run(PassRun &run) override {
    const Verdict &found = verdict();
    for (const std::string &text : found.refusals)
      run.refuse(function_location(), [&] { return text; });
    for (const std::string &text : found.wins)
      remark_done(function_location(), text);
    if (found.best && found.wins.empty())
      remark_done(function_location(),
                  std::string("candidate stock wins in ") + function_name(cfun));

    const Weight before = found.stock ? found.stock->instructions : 0;
    const Weight after = found.best ? found.best->instructions : 0;
    run.set_evaluations(before, after);
    run.set("winner", found.winner.empty() ? std::string("stock") : found.winner);
    run.set("candidates", found.trials);
    run.set("transformations", found.wins.size());
    run.set("predicted_instructions", before);
    run.set("predicted_gain", before - after);
    if (has_bundles && found.best) {
      run.set("predicted_cycles_before", found.stock->cycles);
      run.set("predicted_cycles_after", found.best->cycles);
    }
  }
};

} // namespace

std::unique_ptr<Pass> make_verdict_pass() { return std::make_unique<VerdictPass>(); }

} // namespace preplus
