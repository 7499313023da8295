#include "gimple-passes/motion/passes.h"

#include "gcc-support/cost/cost-model.h"
#include "gcc-support/trials/trials.h"
#include "gimple-passes/motion/gimple-sink.h"
#include "gimple-passes/common/statements.h"
#include "gimple-passes/motion/gimple-stores.h"
#include "gimple-passes/motion/gimple-pre.h"

namespace preplus {

namespace {

// What a motion saves on GIMPLE, allocation may take back.  What is left is too little
// to pay for the trials by default.
constexpr Alternative gimple_motion = {"gimple-motion", 2};
// A chain moves in one round, so later ones find little.
constexpr unsigned max_rounds = 2;

using Step = void (*)(Sweep &);

void remove_dead_code() {
  std::vector<tree> work;
  unsigned version;
  tree name;
  FOR_EACH_SSA_NAME (version, name, cfun)
    work.push_back(name);
  while (!work.empty()) {
    name = work.back();
    work.pop_back();
    if (SSA_NAME_IN_FREE_LIST(name) || virtual_operand_p(name) || !has_zero_uses(name))
      continue;
    gimple *stmt = SSA_NAME_DEF_STMT(name);
    if (!gimple_bb(stmt) || (gimple_code(stmt) != GIMPLE_PHI && !is_movable(stmt)))
      continue;
    use_operand_p use;
    ssa_op_iter iter;
    FOR_EACH_PHI_OR_STMT_USE (use, stmt, iter, SSA_OP_USE)
      if (TREE_CODE(USE_FROM_PTR(use)) == SSA_NAME)
        work.push_back(USE_FROM_PTR(use));
    remove_statement(stmt);
  }
}

// A name's range, known bits and alignment may hold only for the uses that it had,
// and expansion would believe them for the new ones.
void forget_stored_facts() {
  unsigned version;
  tree name;
  FOR_EACH_SSA_NAME (version, name, cfun)
    if (!virtual_operand_p(name))
      reset_flow_sensitive_info(name);
}

Weight expected_gain() {
  Weight gain = 0;
  for (const Step step : {hoist_values, sink_stores, sink_values}) {
    Sweep sweep(nullptr);
    step(sweep);
    gain += sweep.gain();
  }
  return gain / plain_cost;
}

// The three passes are one candidate, which the first of them to run puts to the trial.
bool is_motion_chosen() {
  static int decided_for = -1;
  static bool chosen = false;
  if (std::exchange(decided_for, cfun->funcdef_no) == cfun->funcdef_no)
    return chosen;
  calculate_dominance_info(CDI_DOMINATORS);
  chosen = may_choose(gimple_motion) && choose(gimple_motion, expected_gain());
  if (chosen)
    prepare_edges();
  return chosen;
}

class MotionPass final : public Pass {
public:
  explicit MotionPass(Step step) : step_(step) {}

  bool is_wanted() const override { return is_offered(gimple_motion); }

  const char *obstacle() const override {
    if (cfun->has_local_explicit_reg_vars)
      return "moved code may expand to a call, which would clobber its register "
             "variable";
    if (cfun->gimple_df->tm_restart)
      return "a transaction may return to its start, as setjmp does";
    if (sanitize_flags_p(SANITIZE_ADDRESS | SANITIZE_HWADDRESS | SANITIZE_THREAD))
      return "a sanitizer's checks would stay behind";
    return nullptr;
  }

  bool is_chosen() override { return is_motion_chosen(); }

  void run(PassRun &run) override {
    MotionDriver driver(run);
    for (unsigned round = 0; round < PassRun::rounds(max_rounds); ++round) {
      Sweep sweep(&driver);
      step_(sweep);
      if (need_ssa_update_p(cfun))
        update_ssa(TODO_update_ssa_only_virtuals);
      if (sweep.gain() == 0)
        break;
      remove_dead_code();
    }
    driver.report("priced");
  }

  void finish(Outcome outcome) override {
    if (outcome == Outcome::changed)
      forget_stored_facts();
  }

private:
  Step step_;
};

} // namespace

std::unique_ptr<Pass> make_gimple_pre_pass() {
  return std::make_unique<MotionPass>(hoist_values);
}

std::unique_ptr<Pass> make_gimple_stores_pass() {
  return std::make_unique<MotionPass>(sink_stores);
}

std::unique_ptr<Pass> make_gimple_sink_pass() {
  return std::make_unique<MotionPass>(sink_values);
}

} // namespace preplus
