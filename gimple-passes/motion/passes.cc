#include "gimple-passes/motion/passes.h"

#include "gcc-support/base/settings.h"
#include "gcc-support/report/statistics.h"
#include "gcc-support/cost/cost-model.h"
#include "gcc-support/trials/trials.h"
#include "gimple-passes/motion/gimple-sink.h"
#include "gimple-passes/common/statements.h"
#include "gimple-passes/motion/gimple-stores.h"
#include "gimple-passes/motion/gimple-pre.h"

namespace preplus {

namespace {

// What a motion saves on GIMPLE, allocation may take back.
constexpr Alternative gimple_motion = {"gimple-motion", 1};
// A chain moves in one round, so later ones find little.
constexpr unsigned max_rounds = 2;

struct Step {
  const char *name;
  void (*run)(Sweep &);
};

// A store can sink only once the loads of its location are gone.
constexpr Step steps[] = {
    {"gimple-pre", hoist_values},
    {"gimple-stores", sink_stores},
    {"gimple-sink", sink_values},
};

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
  Weight price = 0;
  for (const Step &step : steps) {
    Sweep sweep(nullptr);
    step.run(sweep);
    price += sweep.gain();
  }
  return price / plain_cost;
}

void run_step(const Step &step) {
  MotionDriver driver(step.name);
  const Weight before = statistics_wanted() ? function_size().executed : 0;
  for (unsigned round = 0; round < std::min(settings().rounds, max_rounds); ++round) {
    Sweep sweep(&driver);
    step.run(sweep);
    if (need_ssa_update_p(cfun))
      update_ssa(TODO_update_ssa_only_virtuals);
    if (sweep.gain() == 0)
      break;
    remove_dead_code();
    forget_stored_facts();
  }
  if (statistics_wanted())
    driver.report(before, "priced", function_size().executed);
}

const pass_data motion_pass_data = {
    GIMPLE_PASS,
    "preplus_motion",
    OPTGROUP_OTHER,
    TV_TREE_PRE,
    PROP_cfg | PROP_ssa,
    0,
    0,
    0,
    0,
};

class MotionPass final : public gimple_opt_pass {
public:
  explicit MotionPass(gcc::context *context)
      : gimple_opt_pass(motion_pass_data, context) {}

  // Moved code may expand to a call, which would clobber a register variable.  A
  // sanitizer's checks stay where they are, so its accesses must too.  A transaction
  // may return to its start, as setjmp does.
  bool gate(function *fun) override {
    return may_choose(gimple_motion) && !fun->has_local_explicit_reg_vars &&
           !fun->gimple_df->tm_restart &&
           !sanitize_flags_p(SANITIZE_ADDRESS | SANITIZE_HWADDRESS | SANITIZE_THREAD);
  }

  unsigned execute(function *) override {
    calculate_dominance_info(CDI_DOMINATORS);
    if (!choose(gimple_motion, expected_gain()))
      return 0;
    prepare_edges();
    for (const Step &step : steps)
      run_step(step);
    return 0;
  }
};

} // namespace

opt_pass *make_gimple_motion_pass(gcc::context *context) {
  return new MotionPass(context);
}

} // namespace preplus
