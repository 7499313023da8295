#include "rtl-passes/folding/folding.h"

#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/folding/delay.h"

namespace preplus {

namespace {

// A fold can bring the next one within reach, but each round needs a new analysis.
constexpr unsigned max_rounds = 2;

// Going forward lets the updates of one register add up.
std::vector<rtx_insn *> hot_insns(const LiveGraph &graph) {
  std::vector<rtx_insn *> insns;
  for (basic_block bb : graph.blocks()) {
    rtx_insn *insn;
    if (graph.count(bb) >= hot_count())
      FOR_BB_INSNS (bb, insn)
        insns.push_back(insn);
  }
  return insns;
}

// Returns whether anything changed.  Refusals are explained if EXPLAINS.
bool run_round(PassRun &run, bool explains) {
  const std::size_t before = run.transformations();
  LiveGraph graph;
  MaxFlow network;
  for (rtx_insn *insn : hot_insns(graph)) {
    if (!Delay::is_candidate(insn))
      continue;
    Delay delay(graph, network, insn);
    if (const char *refusal = delay.plan()) {
      if (explains)
        run.refuse(insn, [&] { return delay.assignment() + " stays: " + refusal; });
    } else if (run.admit(insn, [&] { return delay.describe(); })) {
      delay.apply();
    }
  }
  return run.transformations() != before;
}

class FoldingPass final : public Pass {
public:
  void run(PassRun &run) override {
    // Computing the notes also rids debug binds and other notes of dead registers.
    df_note_add_problem();
    df_analyze();
    for (unsigned round = 0;
         round < PassRun::rounds(max_rounds) && run_round(run, round == 0); ++round)
      df_analyze();
  }

  void finish(Outcome outcome) override {
    if (outcome == Outcome::changed)
      cleanup_cfg(0);
  }
};

} // namespace

std::unique_ptr<Pass> make_folding_pass() { return std::make_unique<FoldingPass>(); }

} // namespace preplus
