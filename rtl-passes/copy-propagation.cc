#include "rtl-passes/copy-propagation.h"

#include "core/dataflow.h"
#include "gcc-support/function-graph.h"

namespace preplus {

namespace {

struct Copy {
  rtx dest;
  rtx source;
};

class Propagator {
public:
  explicit Propagator(const std::vector<rtx_insn *> &insns) {
    for (rtx_insn *insn : insns) {
      rtx set = PATTERN(insn);
      if (GET_CODE(set) == SET && REG_P(SET_DEST(set)) && REG_P(SET_SRC(set)))
        made_by_[insn] = intern({SET_DEST(set), SET_SRC(set)});
    }
  }

  void run(bitmap gained_readers) {
    const FunctionGraph graph;
    BitMatrix gen(graph.flow().num_blocks(), copies_.size());
    BitMatrix kill = gen;
    BitVector reads(graph.flow().num_blocks());
    BitVector writes = reads;
    for (const auto &entry : involving_) {
      mark_blocks(DF_REG_DEF_CHAIN(entry.first), writes);
      mark_blocks(DF_REG_USE_CHAIN(entry.first), reads);
    }

    basic_block bb;
    rtx_insn *insn;
    FOR_EACH_BB_FN (bb, cfun)
      if (writes.test(bb->index))
        FOR_BB_INSNS (bb, insn)
          step(insn, gen, bb->index, &kill);
    const BitMatrix holds_after =
        solve_dataflow(graph.flow(), Direction::forward, Paths::all_finite, gen, kill);

    BitMatrix holds(1, copies_.size());
    FOR_EACH_BB_FN (bb, cfun) {
      if (!reads.test(bb->index))
        continue;
      meet(graph.flow(), Direction::forward, Paths::all_finite, holds_after, bb->index,
           holds[0]);
      FOR_BB_INSNS (bb, insn) {
        if (INSN_P(insn))
          rewrite(insn, holds, gained_readers);
        step(insn, holds, 0, nullptr);
      }
    }
  }

private:
  std::uint32_t intern(Copy copy) {
    for (const std::uint32_t id : involving_[REGNO(copy.dest)])
      if (copies_[id].dest == copy.dest && copies_[id].source == copy.source)
        return id;
    const auto id = static_cast<std::uint32_t>(copies_.size());
    copies_.push_back(copy);
    involving_[REGNO(copy.dest)].push_back(id);
    involving_[REGNO(copy.source)].push_back(id);
    return id;
  }

  static void mark_blocks(df_ref chain, BitVector &blocks) {
    for (; chain; chain = DF_REF_NEXT_REG(chain))
      blocks.set(DF_REF_BB(chain)->index);
  }

  // Updates ROW of HOLDS, and of KILL if given, for what INSN writes.
  void step(rtx_insn *insn, BitMatrix &holds, std::size_t row, BitMatrix *kill) const {
    if (!NONDEBUG_INSN_P(insn))
      return;
    df_ref def;
    FOR_EACH_INSN_DEF (def, insn) {
      const auto entry = involving_.find(DF_REF_REGNO(def));
      if (entry == involving_.end())
        continue;
      for (const std::uint32_t id : entry->second) {
        holds.reset(row, id);
        if (kill)
          kill->set(row, id);
      }
    }
    if (const auto made = made_by_.find(insn); made != made_by_.end())
      holds.set(row, made->second);
  }

  void rewrite(rtx_insn *insn, const BitMatrix &holds, bitmap gained_readers) const {
    // Each change rescans the insn, so gather them first.
    std::vector<std::uint32_t> usable;
    df_ref use;
    FOR_EACH_INSN_USE (use, insn)
      if (const auto entry = involving_.find(DF_REF_REGNO(use));
          entry != involving_.end())
        for (const std::uint32_t id : entry->second)
          if (holds.test(0, id) && REGNO(copies_[id].dest) == DF_REF_REGNO(use))
            usable.push_back(id);

    for (const std::uint32_t id : usable) {
      const auto [dest, source] = copies_[id];
      if (DEBUG_BIND_INSN_P(insn)) {
        rtx &location = INSN_VAR_LOCATION_LOC(insn);
        location = simplify_replace_rtx(location, dest, source);
        df_insn_rescan(insn);
      } else if (replace_reads(insn, dest, source)) {
        bitmap_set_bit(gained_readers, REGNO(source));
      }
    }
  }

  // An asm may tie its operands together, and an auto-increment writes what it reads.
  static bool replace_reads(rtx_insn *insn, rtx from, rtx to) {
    if (asm_noperands(PATTERN(insn)) >= 0 || find_reg_note(insn, REG_INC, NULL_RTX))
      return false;
    validate_replace_src_group(from, to, insn);
    return num_changes_pending() != 0 && apply_change_group();
  }

  std::vector<Copy> copies_;
  std::unordered_map<const rtx_insn *, std::uint32_t> made_by_;
  std::map<unsigned, std::vector<std::uint32_t>> involving_;
};

} // namespace

void propagate_copies(const std::vector<rtx_insn *> &copies, bitmap gained_readers) {
  Propagator(copies).run(gained_readers);
}

} // namespace preplus
