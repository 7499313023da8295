#include "gcc-support/target/bundles.h"

#include "gcc-support/profile/function-graph.h"

namespace preplus {

namespace {

constexpr int bundle_bytes = 16;

enum class Role { none, bundle_start, stop, nop, instruction };

Role role_of([[maybe_unused]] rtx_insn *insn) {
#ifdef PREPLUS_IA64
  if (!NONDEBUG_INSN_P(insn))
    return Role::none;
  if (recog_memoized(insn) < 0)
    return asm_noperands(PATTERN(insn)) >= 0 ? Role::instruction : Role::none;
  if (INSN_CODE(insn) == CODE_FOR_bundle_selector)
    return Role::bundle_start;
  if (INSN_CODE(insn) == CODE_FOR_insn_group_barrier)
    return Role::stop;
  if (CONST_INT_P(PATTERN(insn)))
    return Role::nop;
  if (get_attr_itanium_class(insn) != ITANIUM_CLASS_IGNORE)
    return Role::instruction;
#endif
  return Role::none;
}

// When each register's value is ready, on the way down through the code.  What a
// taken branch leaves pending is lost from sight.
class Scoreboard {
public:
  void tick() { ++now_; }
  void forget() { ready_.fill(0); }

  // Returns the cycles that INSN waits.
  int issue(rtx_insn *insn) {
    const int before = now_;
    HARD_REG_SET read = {};
    note_uses(&PATTERN(insn), record_hard_reg_uses, &read);
    unsigned regno;
    hard_reg_set_iterator iter;
    EXECUTE_IF_SET_IN_HARD_REG_SET (read, 0, regno, iter)
      now_ = std::max(now_, ready_[regno]);
    HARD_REG_SET written;
    find_all_hard_reg_sets(insn, &written, false);
    // A stop bit pays for a latency of one.
    const int latency = INSN_CODE(insn) >= 0 ? insn_default_latency(insn) : 0;
    EXECUTE_IF_SET_IN_HARD_REG_SET (written, 0, regno, iter)
      ready_[regno] = latency > 1 ? now_ + latency : 0;
    return now_ - before;
  }

private:
  int now_ = 0;
  std::array<int, FIRST_PSEUDO_REGISTER> ready_ = {};
};

Count count_falling_out(basic_block bb) {
  edge e = find_fallthru_edge(bb->succs);
  return e ? count_or(e->count(), 0) : 0;
}

} // namespace

BundleCost measure_bundles() {
  BundleCost total;
  Scoreboard scoreboard;
  basic_block bb = ENTRY_BLOCK_PTR_FOR_FN(cfun);
  // How often control passes this point, and how often it does so in mid-cycle.
  Count flow = 0;
  Count open = 0;
  for (rtx_insn *insn = get_insns(); insn; insn = NEXT_INSN(insn)) {
    if (NOTE_INSN_BASIC_BLOCK_P(insn)) {
      bb = NOTE_BASIC_BLOCK(insn);
      const Count falling_in = std::exchange(flow, count_or(bb->count, 0));
      if (falling_in < flow / 2)
        scoreboard.forget();
    }
    switch (role_of(insn)) {
    case Role::none:
      break;
    case Role::bundle_start:
      total.bytes += bundle_bytes;
      break;
    case Role::stop:
      open = 0;
      scoreboard.tick();
      break;
    case Role::instruction:
      total.instructions += flow;
      total.stall_cycles += Weight{flow} * scoreboard.issue(insn);
      [[fallthrough]];
    case Role::nop:
      total.issue_cycles += flow - std::min(open, flow);
      if (JUMP_P(insn))
        flow = count_falling_out(bb);
      open = flow;
      break;
    }
  }
  return total;
}

} // namespace preplus
