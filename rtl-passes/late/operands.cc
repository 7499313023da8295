#include "rtl-passes/late/operands.h"

#include "gcc-support/profile/function-graph.h"
#include "gcc-support/target/traits.h"
#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/common/effects.h"
#include "rtl-passes/common/debug-binds.h"
#include "rtl-passes/common/movable.h"

namespace preplus {

namespace {

// The insns that a load may pass.
constexpr int max_distance = 8;

// Whether a load may pass INSN, or become a part of it.
bool is_plain(rtx_insn *insn) {
  return NONJUMP_INSN_P(insn) && recog_memoized(insn) >= 0 && !is_opaque(insn) &&
         !insn_could_throw_p(insn) && !side_effects_p(PATTERN(insn));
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
      return immovable_because(insn, SET_SRC(set)) ||
                     modified_between_p(XEXP(SET_SRC(set), 0), insn, user)
                 ? nullptr
                 : insn;
    if (reg_set_p(reg, insn) || reg_referenced_p(reg, set))
      return nullptr;
  }
  return nullptr;
}

bool reads_once(rtx_insn *insn, unsigned regno) {
  int reads = 0;
  df_ref use;
  FOR_EACH_INSN_USE (use, insn)
    reads += DF_REF_REGNO(use) == regno;
  return reads == 1;
}

void absorb_a_load(rtx_insn *user, bitmap live_after, PassRun &run) {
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
    const auto spelling = [&] { return std::string(str_pattern_slim(memory)); };
    validate_unshare_change(user, place, memory, true);
    if (!verify_changes(0)) {
      cancel_changes(0);
      run.refuse(load, [&] {
        return spelling() + " stays a load: its use takes no memory operand there";
      });
      continue;
    }
    if (!run.admit(user, [&] { return "made an operand of " + spelling(); }))
      return cancel_changes(0);
    confirm_change_group();
    rebind(load, user, SET_DEST(PATTERN(load)), memory);
    delete_insn(load);
    return;
  }
}

void absorb_loads(basic_block bb, PassRun &run) {
  auto_bitmap live;
  bitmap_copy(live, df_get_live_out(bb));
  df_simulate_initialize_backwards(bb, live);
  rtx_insn *insn;
  FOR_BB_INSNS_REVERSE (bb, insn) {
    if (is_plain(insn))
      absorb_a_load(insn, live, run);
    df_simulate_one_insn_backwards(bb, insn, live);
  }
}

class OperandsPass final : public Pass {
public:
  bool is_wanted() const override { return has_two_address_code; }

  void run(PassRun &run) override {
    // Computing the notes also rids debug binds of dead registers.
    df_note_add_problem();
    df_analyze();
    const FunctionGraph graph;
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      if (graph.count(bb) >= hot_count())
        absorb_loads(bb, run);
  }
};

} // namespace

std::unique_ptr<Pass> make_operands_pass() { return std::make_unique<OperandsPass>(); }

} // namespace preplus
