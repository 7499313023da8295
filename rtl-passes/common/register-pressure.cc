#include "rtl-passes/common/register-pressure.h"

namespace preplus {

namespace {

// The live pseudo registers, counted by bank.
class LiveSet {
public:
  explicit LiveSet(const_bitmap live) {
    unsigned regno;
    bitmap_iterator iter;
    EXECUTE_IF_SET_IN_BITMAP (live, FIRST_PSEUDO_REGISTER, regno, iter)
      add(regno);
  }

  int size(Bank bank) const { return sizes_[std::size_t(bank)]; }

  void add(unsigned regno) {
    if (!HARD_REGISTER_NUM_P(regno) && bitmap_set_bit(members_, regno))
      count(regno, 1);
  }
  void remove(unsigned regno) {
    if (bitmap_clear_bit(members_, regno))
      count(regno, -1);
  }

private:
  void count(unsigned regno, int sign) {
    const machine_mode mode = PSEUDO_REGNO_MODE(regno);
    const Bank bank = bank_of(mode);
    const bool pair =
        bank == Bank::general && maybe_gt(GET_MODE_SIZE(mode), UNITS_PER_WORD);
    sizes_[std::size_t(bank)] += pair ? 2 * sign : sign;
  }

  auto_bitmap members_;
  std::array<int, 2> sizes_ = {};
};

} // namespace

RegisterPressure::RegisterPressure() : blocks_(last_basic_block_for_fn(cfun)) {
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun) {
    LiveSet live(df_get_live_out(bb));
    const auto note = [&](bool across_call) {
      for (const Bank bank : {Bank::general, Bank::floating}) {
        Pressure &pressure = at(bb->index, bank);
        pressure.peak = std::max(pressure.peak, live.size(bank));
        if (across_call)
          pressure.across_call =
              std::max(pressure.across_call.value_or(0), live.size(bank));
      }
    };
    note(false);
    rtx_insn *insn;
    FOR_BB_INSNS_REVERSE (bb, insn) {
      if (!NONDEBUG_INSN_P(insn))
        continue;
      df_ref ref;
      FOR_EACH_INSN_DEF (ref, insn)
        live.remove(DF_REF_REGNO(ref));
      if (CALL_P(insn))
        note(true);
      FOR_EACH_INSN_USE (ref, insn)
        live.add(DF_REF_REGNO(ref));
      note(false);
    }
  }
}

} // namespace preplus
