#include "rtl-passes/folding/folding.h"

#include "gcc-support/report/remarks.h"
#include "gcc-support/base/settings.h"
#include "gcc-support/report/statistics.h"
#include "gcc-support/cost/cost-model.h"
#include "gcc-support/trials/trials.h"
#include "rtl-passes/folding/delay.h"
#include "rtl-passes/folding/widening.h"

namespace preplus {

namespace {

// Each step returns its number of transformations.
struct Step {
  const char *name;
  std::size_t (*run)(const char *name);
};

// Going forward lets the updates of one register add up.
std::size_t delay_assignments(const char *pass) {
  LiveGraph graph;
  MaxFlow network;
  std::vector<rtx_insn *> insns;
  for (basic_block bb : graph.blocks()) {
    rtx_insn *insn;
    if (graph.count(bb) >= hot_count())
      FOR_BB_INSNS (bb, insn)
        insns.push_back(insn);
  }
  std::size_t delayed = 0;
  for (rtx_insn *insn : insns) {
    if (!Delay::is_candidate(insn))
      continue;
    Delay delay(graph, network, insn);
    if (!delay.plan() || !admit_transformation())
      continue;
    if (remarks_wanted())
      remark_transformation(insn, pass, delay.describe());
    delay.apply();
    ++delayed;
  }
  return delayed;
}

// Widening leaves copies for the second step.
constexpr Step steps[] = {{"widening", widen_pseudos}, {"folding", delay_assignments}};

// A fold can bring the next one within reach, but each round needs a new analysis.
constexpr int max_rounds = 2;

// What one step has done over all rounds.
struct Tally {
  Weight before = 0;
  Weight after = 0;
  std::size_t transformations = 0;
};

Weight executed() { return statistics_wanted() ? function_size().executed : 0; }

// Returns whether anything changed.
bool run_round(std::array<Tally, std::size(steps)> &tallies) {
  bool changed = false;
  for (std::size_t i = 0; i < tallies.size(); ++i) {
    Tally &tally = tallies[i];
    const Weight before = executed();
    if (tally.before == 0)
      tally.before = tally.after = before;
    const std::size_t done = steps[i].run(steps[i].name);
    if (done == 0)
      continue;
    df_analyze();
    tally.after = std::max<Weight>(tally.after - (before - executed()), 0);
    tally.transformations += done;
    changed = true;
  }
  return changed;
}

const pass_data folding_pass_data = {
    RTL_PASS, "preplus_folding", OPTGROUP_OTHER, TV_COMBINE, 0, 0, 0, 0, TODO_df_finish,
};

class FoldingPass final : public rtl_opt_pass {
public:
  explicit FoldingPass(gcc::context *context)
      : rtl_opt_pass(folding_pass_data, context) {}

  bool gate(function *) override { return auto_applies(); }

  unsigned execute(function *) override {
    // Computing the notes also rids debug binds and other notes of dead registers.
    df_note_add_problem();
    df_analyze();
    std::array<Tally, std::size(steps)> tallies;
    const int rounds = std::min<int>(settings().rounds, max_rounds);
    int round = 0;
    while (round < rounds && run_round(tallies))
      ++round;
    if (statistics_wanted())
      for (std::size_t i = 0; i < tallies.size(); ++i)
        StatisticsRow(steps[i].name, tallies[i].before, tallies[i].after)
            .set("transformations", tallies[i].transformations);
    if (round != 0)
      cleanup_cfg(0);
    return 0;
  }
};

} // namespace

opt_pass *make_folding_pass(gcc::context *context) { return new FoldingPass(context); }

} // namespace preplus
