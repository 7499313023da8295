#include "rtl-passes/common/available-copies.h"

#include "core/graph/dataflow.h"
#include "gcc-support/profile/function-graph.h"
#include "rtl-passes/common/effects.h"

namespace preplus {

namespace {

bool is_single_register(const_rtx x) { return REG_P(x) && REG_NREGS(x) == 1; }

class AvailableCopies {
public:
  explicit AvailableCopies(const std::vector<rtx_insn *> &insns) {
    for (rtx_insn *insn : insns) {
      rtx set = PATTERN(insn);
      if (GET_CODE(set) == SET && is_single_register(SET_DEST(set)) &&
          is_single_register(SET_SRC(set)) &&
          REGNO(SET_DEST(set)) != REGNO(SET_SRC(set)))
        made_by_[insn] = intern({SET_DEST(set), SET_SRC(set), insn});
    }
  }

  void run(const std::function<void(rtx_insn *, const Copy &)> &visit) {
    if (copies_.empty())
      return;
    const FunctionGraph graph;
    BitMatrix gen(graph.flow().num_blocks(), copies_.size());
    BitMatrix kill = gen;
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      walk(bb, {gen, &kill, BlockId(bb->index)}, [](rtx_insn *) {});
    const BitMatrix holds_after =
        solve_dataflow(graph.flow(), Direction::forward, Paths::all_finite, gen, kill);

    BitMatrix holds(1, copies_.size());
    FOR_EACH_BB_FN (bb, cfun) {
      meet(graph.flow(), Direction::forward, Paths::all_finite, holds_after, bb->index,
           holds[0]);
      walk(bb, {holds, nullptr, 0}, [&](rtx_insn *insn) {
        for (const std::uint32_t id : usable_by(insn, holds))
          visit(insn, copies_[id]);
      });
    }
  }

private:
  // The copies that hold, and optionally those that were broken, so far in a block.
  struct State {
    BitMatrix &holds;
    BitMatrix *broken;
    BlockId row;
  };

  std::uint32_t intern(Copy copy) {
    for (const std::uint32_t id : involving_[REGNO(copy.dest)])
      if (rtx_equal_p(copies_[id].dest, copy.dest) &&
          rtx_equal_p(copies_[id].source, copy.source))
        return id;
    const auto id = static_cast<std::uint32_t>(copies_.size());
    copies_.push_back(copy);
    involving_[REGNO(copy.dest)].push_back(id);
    involving_[REGNO(copy.source)].push_back(id);
    return id;
  }

  void write(unsigned regno, const State &state) const {
    const auto entry = involving_.find(regno);
    if (entry == involving_.end())
      return;
    for (const std::uint32_t id : entry->second) {
      state.holds.reset(state.row, id);
      if (state.broken)
        state.broken->set(state.row, id);
    }
  }

  void write(const_hard_reg_set regs, const State &state) const {
    unsigned regno;
    hard_reg_set_iterator iter;
    EXECUTE_IF_SET_IN_HARD_REG_SET (regs, 0, regno, iter)
      write(regno, state);
  }

  // Updates STATE through BB, and calls BEFORE ahead of each insn.
  template <typename Before>
  void walk(basic_block bb, const State &state, Before before) const {
    write(registers_written_on_entry(bb), state);
    rtx_insn *insn;
    FOR_BB_INSNS (bb, insn) {
      if (!INSN_P(insn))
        continue;
      before(insn);
      if (reload_completed && NONDEBUG_INSN_P(insn)) {
        write(is_opaque(insn) ? reg_class_contents[ALL_REGS] : registers_written(insn),
              state);
      } else {
        df_ref def;
        FOR_EACH_INSN_DEF (def, insn)
          write(DF_REF_REGNO(def), state);
      }
      if (const auto made = made_by_.find(insn); made != made_by_.end())
        state.holds.set(state.row, made->second);
    }
  }

  // Changing an insn rescans it, so its copies are gathered first.
  std::vector<std::uint32_t> usable_by(rtx_insn *insn, const BitMatrix &holds) const {
    std::vector<std::uint32_t> usable;
    df_ref use;
    FOR_EACH_INSN_USE (use, insn)
      if (const auto entry = involving_.find(DF_REF_REGNO(use));
          entry != involving_.end())
        for (const std::uint32_t id : entry->second)
          if (holds.test(0, id) && REGNO(copies_[id].dest) == DF_REF_REGNO(use))
            usable.push_back(id);
    return usable;
  }

  std::vector<Copy> copies_;
  std::unordered_map<const rtx_insn *, std::uint32_t> made_by_;
  std::unordered_map<unsigned, std::vector<std::uint32_t>> involving_;
};

} // namespace

void for_each_copy_use(const std::vector<rtx_insn *> &copies,
                       const std::function<void(rtx_insn *, const Copy &)> &visit) {
  AvailableCopies(copies).run(visit);
}

} // namespace preplus
