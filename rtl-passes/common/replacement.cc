#include "rtl-passes/common/replacement.h"

namespace preplus {

namespace {

bool (*target_finds_conversion_profitable)(rtx_insn *, noce_if_info *);

bool has_placed_code(basic_block bb) {
  rtx_insn *insn;
  FOR_BB_INSNS (bb, insn)
    if (NONDEBUG_INSN_P(insn) && INSN_UID(insn) >= replacement()->first_uid &&
        INSN_UID(insn) < replacement()->end_uid)
      return true;
  return false;
}

// A branch to a block that is entered so rarely is predicted well, and costs little.
bool must_stay_conditional(basic_block test, basic_block arm) {
  edge e = arm ? find_edge(test, arm) : nullptr;
  return e && predictable_edge_p(e) && e->probability < profile_probability::even() &&
         has_placed_code(arm);
}

bool is_conversion_profitable(rtx_insn *code, noce_if_info *branch) {
  if (replacement() && (must_stay_conditional(branch->test_bb, branch->then_bb) ||
                        must_stay_conditional(branch->test_bb, branch->else_bb)))
    return false;
  return target_finds_conversion_profitable(code, branch);
}

} // namespace

void finish_replacement() {
  if (!replacement() || !replacement()->has_changed_code)
    return;
  replacement()->end_uid = get_max_uid();
  flag_rerun_cse_after_global_opts = 1;
  cleanup_cfg(0);
}

void keep_placements_from_if_conversion() {
  if (if_conversion_speculates_rare_blocks)
    target_finds_conversion_profitable =
        std::exchange(targetm.noce_conversion_profitable_p, is_conversion_profitable);
}

} // namespace preplus
