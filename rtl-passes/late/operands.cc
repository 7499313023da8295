#include "rtl-passes/late/operands.h"

#include "gcc-support/cost/code-cost.h"
#include "gcc-support/profile/function-graph.h"
#include "gcc-support/report/remarks.h"
#include "gcc-support/report/statistics.h"
#include "gcc-support/target/traits.h"
#include "gcc-support/cost/cost-model.h"
#include "gcc-support/trials/trials.h"
#include "rtl-passes/common/effects.h"

namespace preplus {

namespace {

constexpr char pass_name[] = "operands";

// The insns that a load may pass.
constexpr int max_distance = 8;

bool is_plain(rtx_insn *insn) {
  return NONJUMP_INSN_P(insn) && !RTX_FRAME_RELATED_P(insn) &&
         recog_memoized(insn) >= 0 && !is_opaque(insn) && !insn_could_throw_p(insn) &&
         !side_effects_p(PATTERN(insn));
}

bool writes_memory(const rtx_insn *insn) {
  bool writes = clobbers_all_memory(insn);
  for_each_store(insn, [&](rtx) { writes = true; });
  return writes;
}

// An operand as wide as a vector may need more alignment than its load does.
bool can_come_from_memory(const_rtx reg) {
  constexpr unsigned widest_scalar_bytes = 8;
  return REG_P(reg) && REG_NREGS(reg) == 1 && !VECTOR_MODE_P(GET_MODE(reg)) &&
         known_le(GET_MODE_SIZE(GET_MODE(reg)), widest_scalar_bytes) &&
         !fixed_regs[REGNO(reg)] && is_plain_register(reg);
}

// The insn that loads REG for USER alone, if it could as well run in USER's place.
// Otherwise null.
rtx_insn *load_behind(rtx reg, rtx_insn *user) {
  rtx_insn *insn = user;
  for (int i = 0; i < max_distance; ++i) {
    insn = prev_nonnote_nondebug_insn_bb(insn);
    if (!insn || !is_plain(insn) || writes_memory(insn))
      return nullptr;
    rtx set = PATTERN(insn);
    if (GET_CODE(set) == SET && rtx_equal_p(SET_DEST(set), reg) && MEM_P(SET_SRC(set)))
      return modified_between_p(XEXP(SET_SRC(set), 0), insn, user) ? nullptr : insn;
    if (reg_set_p(reg, insn) || reg_referenced_p(reg, set))
      return nullptr;
  }
  return nullptr;
}

void delete_load(rtx_insn *load, rtx_insn *user) {
  rtx reg = SET_DEST(PATTERN(load));
  for (rtx_insn *insn = load; insn != user; insn = NEXT_INSN(insn)) {
    if (!DEBUG_BIND_INSN_P(insn) ||
        !refers_to_regno_p(REGNO(reg), INSN_VAR_LOCATION_LOC(insn)))
      continue;
    rtx &location = INSN_VAR_LOCATION_LOC(insn);
    location = rtx_equal_p(location, reg) ? copy_rtx(SET_SRC(PATTERN(load)))
                                          : gen_rtx_UNKNOWN_VAR_LOC();
    df_insn_rescan(insn);
  }
  delete_insn(load);
}

bool reads_once(rtx_insn *insn, unsigned regno) {
  int reads = 0;
  df_ref use;
  FOR_EACH_INSN_USE (use, insn)
    reads += DF_REF_REGNO(use) == regno;
  return reads == 1;
}

bool absorb_a_load(rtx_insn *user, bitmap live_after) {
  df_ref use;
  FOR_EACH_INSN_USE (use, user) {
    rtx *place = DF_REF_LOC(use);
    if (!place || DF_REF_REG_MEM_P(use) || !can_come_from_memory(*place) ||
        bitmap_bit_p(live_after, REGNO(*place)) || reg_set_p(*place, user) ||
        !reads_once(user, REGNO(*place)))
      continue;
    rtx_insn *load = load_behind(*place, user);
    if (!load)
      continue;
    rtx memory = SET_SRC(PATTERN(load));
    validate_unshare_change(user, place, memory, true);
    if (!verify_changes(0) || !admit_transformation()) {
      cancel_changes(0);
      continue;
    }
    confirm_change_group();
    if (remarks_wanted())
      remark_transformation(user, pass_name,
                            "made an operand of " +
                                std::string(str_pattern_slim(memory)));
    delete_load(load, user);
    return true;
  }
  return false;
}

std::size_t absorb_loads(basic_block bb) {
  std::size_t absorbed = 0;
  auto_bitmap live;
  bitmap_copy(live, df_get_live_out(bb));
  df_simulate_initialize_backwards(bb, live);
  rtx_insn *insn;
  FOR_BB_INSNS_REVERSE (bb, insn) {
    if (is_plain(insn) && absorb_a_load(insn, live))
      ++absorbed;
    df_simulate_one_insn_backwards(bb, insn, live);
  }
  return absorbed;
}

const pass_data operand_pass_data = {
    RTL_PASS, "preplus_operands", OPTGROUP_OTHER, TV_PEEPHOLE2, 0, 0, 0,
    0,        TODO_df_finish,
};

class OperandPass final : public rtl_opt_pass {
public:
  explicit OperandPass(gcc::context *context)
      : rtl_opt_pass(operand_pass_data, context) {}

  bool gate(function *) override { return has_two_address_code && auto_applies(); }

  unsigned execute(function *fun) override {
    const Weight before = statistics_wanted() ? measure_code().instructions : 0;
    // Computing the notes also rids debug binds of dead registers.
    df_note_add_problem();
    df_analyze();
    const FunctionGraph graph;
    std::size_t absorbed = 0;
    basic_block bb;
    FOR_EACH_BB_FN (bb, fun)
      if (graph.count(bb) >= hot_count())
        absorbed += absorb_loads(bb);
    if (statistics_wanted())
      StatisticsRow(pass_name, before, measure_code().instructions)
          .set("transformations", absorbed);
    return 0;
  }
};

} // namespace

opt_pass *make_operand_pass(gcc::context *context) { return new OperandPass(context); }

} // namespace preplus
