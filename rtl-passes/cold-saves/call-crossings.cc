#include "rtl-passes/cold-saves/call-crossings.h"

#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/common/register-pressure.h"

namespace preplus {

namespace {

// The allocator recomputes such a register, or finds it in memory, rather than save it.
bool has_equivalent(unsigned regno) {
  for (df_ref def = DF_REG_DEF_CHAIN(regno); def; def = DF_REF_NEXT_REG(def))
    if (!DF_REF_IS_ARTIFICIAL(def) &&
        find_reg_note(DF_REF_INSN(def), REG_EQUIV, NULL_RTX))
      return true;
  return false;
}

bool fits_general_register(const_rtx reg) {
  return SCALAR_INT_MODE_P(GET_MODE(reg)) &&
         known_le(GET_MODE_SIZE(GET_MODE(reg)), UNITS_PER_WORD);
}

bool live_on_unusual_return(rtx_insn *call, unsigned regno) {
  basic_block bb = BLOCK_FOR_INSN(call);
  edge e;
  edge_iterator iter;
  if (call == BB_END(bb))
    FOR_EACH_EDGE (e, iter, bb->succs)
      if ((e->flags & EDGE_COMPLEX) && bitmap_bit_p(DF_LR_IN(e->dest), regno))
        return true;
  return false;
}

std::vector<Crosser> all_crossers(const FunctionGraph &graph) {
  std::map<unsigned, Crosser> found;
  auto_bitmap live;
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun) {
    bitmap_copy(live, DF_LR_OUT(bb));
    rtx_insn *insn;
    FOR_BB_INSNS_REVERSE (bb, insn) {
      unsigned regno;
      bitmap_iterator iter;
      if (CALL_P(insn))
        EXECUTE_IF_SET_IN_BITMAP (live, FIRST_PSEUDO_REGISTER, regno, iter) {
          Crosser &crosser = found[regno];
          crosser.reg = regno_reg_rtx[regno];
          crosser.calls.push_back(insn);
          crosser.count += graph.count(bb);
          crosser.can_be_saved &= !live_on_unusual_return(insn, regno) &&
                                  !df_reg_defined(insn, crosser.reg);
        }
      df_simulate_one_insn_backwards(bb, insn, live);
    }
  }

  std::vector<Crosser> crossers;
  for (auto &[regno, crosser] : found)
    if (fits_general_register(crosser.reg) && !has_equivalent(regno) &&
        crosser.reg != pic_offset_table_rtx)
      crossers.push_back(std::move(crosser));
  return crossers;
}

// The call-saved registers that the function needs whatever crosses its calls.
int needed_for_pressure(const FunctionGraph &graph) {
  const RegisterPressure pressure;
  const BankSize size = bank_size(Bank::general);
  const Count entries = graph.count(ENTRY_BLOCK_PTR_FOR_FN(cfun));
  int peak = 0;
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun)
    if (graph.count(bb) >= entries / 2)
      peak = std::max(peak, pressure.at(bb->index, Bank::general).peak);
  return std::max(peak - (size.registers - size.call_saved), 0);
}

// For each call, how many registers stay live across it.
class Occupancy {
public:
  int most_at(const Crosser &crosser) {
    int most = 0;
    for (rtx_insn *call : crosser.calls)
      most = std::max(most, kept_[call]);
    return most;
  }
  void keep(const Crosser &crosser) {
    for (rtx_insn *call : crosser.calls)
      peak_ = std::max(peak_, ++kept_[call]);
  }
  int peak() const { return peak_; }

private:
  std::unordered_map<const rtx_insn *, int> kept_;
  int peak_ = 0;
};

} // namespace

std::vector<Crosser> cheap_call_crossers(const FunctionGraph &graph) {
  // Two instructions, and a margin for calls that are less rare than in training.
  constexpr int save_and_reload_cost = 3 * plain_cost;
  constexpr int save_and_reload_bytes = 6;
  std::vector<Crosser> crossers = all_crossers(graph);
  const auto price = [](const Crosser &crosser) {
    return time_cost(crosser.count, save_and_reload_cost) +
           size_cost(save_and_reload_bytes) * crosser.calls.size();
  };
  std::stable_sort(
      crossers.begin(), crossers.end(),
      [&](const Crosser &a, const Crosser &b) { return price(a) > price(b); });

  // Those that cost more than a push and a pop fix the number of registers to save.
  const Weight push_and_pop = 2 * time_cost(graph.count(ENTRY_BLOCK_PTR_FOR_FN(cfun)));
  const auto must_stay = [&](const Crosser &crosser) {
    return !crosser.can_be_saved || !pays(push_and_pop, price(crosser));
  };
  Occupancy occupancy;
  for (const Crosser &crosser : crossers)
    if (must_stay(crosser))
      occupancy.keep(crosser);
  const int room = static_cast<int>(
      deterrent(std::max(occupancy.peak(), needed_for_pressure(graph))));
  if (room >= bank_size(Bank::general).call_saved)
    return {};

  // The rest share those registers as far as they go.
  std::vector<Crosser> chosen;
  for (Crosser &crosser : crossers) {
    if (must_stay(crosser))
      continue;
    if (occupancy.most_at(crosser) < room)
      occupancy.keep(crosser);
    else
      chosen.push_back(std::move(crosser));
  }
  return chosen;
}

} // namespace preplus
