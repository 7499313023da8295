#include "rtl-passes/cold-saves/cold-saves.h"

#include "core/graph/dataflow.h"
#include "gcc-support/trials/trials.h"
#include "rtl-passes/cold-saves/call-crossings.h"

namespace preplus {

namespace {

constexpr Alternative cold_saves = {"cold-saves", 0};
// Seldom are more call-saved registers than this set free.
constexpr std::size_t most_registers_freed = 3;

// A fact per crosser, through one block or at one point.
class Facts {
public:
  Facts(BitMatrix &holds, BitMatrix *lost, std::size_t row)
      : holds_(holds), lost_(lost), row_(row) {}

  bool test(std::size_t i) const { return holds_.test(row_, i); }
  void gain(std::size_t i) { holds_.set(row_, i); }
  void lose(std::size_t i) {
    holds_.reset(row_, i);
    if (lost_)
      lost_->set(row_, i);
  }

private:
  BitMatrix &holds_;
  BitMatrix *lost_;
  std::size_t row_;
};

class Saver {
public:
  Saver(const FunctionGraph &graph, const std::vector<Crosser> &crossers)
      : graph_(graph), crossers_(crossers) {
    for (std::size_t i = 0; i < crossers.size(); ++i) {
      by_regno_[REGNO(crossers[i].reg)] = i;
      for (rtx_insn *call : crossers[i].calls)
        at_call_[call].push_back({i});
    }
  }

  void run() {
    solve(Direction::forward, Paths::all_finite, &Saver::track_slots);
    solve(Direction::backward, Paths::some, &Saver::track_needs);
    assign_slots();
    std::vector<rtx_insn *> calls;
    for (rtx_insn *insn = get_insns(); insn; insn = NEXT_INSN(insn))
      if (at_call_.count(insn) != 0)
        calls.push_back(insn);
    for (rtx_insn *call : calls)
      for (const Crossing &crossing : at_call_[call])
        emit_moves(call, crossing);
    commit_edge_insertions();
  }

private:
  struct Crossing {
    std::size_t crosser;
    bool store = true;
    bool reload = true;
  };
  using Transfer = void (Saver::*)(basic_block, Facts);

  // Calls TRANSFER on each block twice; the second time, with the facts that reach it.
  void solve(Direction direction, Paths paths, Transfer transfer) {
    BitMatrix gen(graph_.flow().num_blocks(), crossers_.size());
    BitMatrix kill = gen;
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      (this->*transfer)(bb, Facts(gen, &kill, bb->index));
    const BitMatrix after = solve_dataflow(graph_.flow(), direction, paths, gen, kill);
    BitMatrix current(1, crossers_.size());
    FOR_EACH_BB_FN (bb, cfun) {
      meet(graph_.flow(), direction, paths, after, bb->index, current[0]);
      (this->*transfer)(bb, Facts(current, nullptr, 0));
    }
  }

  template <typename Visit> void for_each_crosser(df_ref refs, Visit visit) const {
    for (; refs; refs = DF_REF_NEXT_LOC(refs))
      if (const auto entry = by_regno_.find(DF_REF_REGNO(refs));
          entry != by_regno_.end())
        visit(entry->second, refs);
  }

  // The fact: the slot holds the register's value.
  void track_slots(basic_block bb, Facts in_slot) {
    rtx_insn *insn;
    FOR_BB_INSNS (bb, insn) {
      if (!NONDEBUG_INSN_P(insn))
        continue;
      if (const auto call = at_call_.find(insn); call != at_call_.end())
        for (Crossing &crossing : call->second) {
          crossing.store = !in_slot.test(crossing.crosser);
          in_slot.gain(crossing.crosser);
        }
      for_each_crosser(DF_INSN_DEFS(insn),
                       [&](std::size_t i, df_ref) { in_slot.lose(i); });
    }
  }

  // The fact: the register is read before the next call.
  void track_needs(basic_block bb, Facts needed) {
    rtx_insn *insn;
    FOR_BB_INSNS_REVERSE (bb, insn) {
      if (!NONDEBUG_INSN_P(insn))
        continue;
      for_each_crosser(DF_INSN_DEFS(insn), [&](std::size_t i, df_ref def) {
        DF_REF_FLAGS_IS_SET(def, DF_REF_PARTIAL | DF_REF_CONDITIONAL) ? needed.gain(i)
                                                                      : needed.lose(i);
      });
      if (const auto call = at_call_.find(insn); call != at_call_.end())
        for (Crossing &crossing : call->second) {
          crossing.reload = needed.test(crossing.crosser);
          crossing.store ? needed.gain(crossing.crosser)
                         : needed.lose(crossing.crosser);
        }
      for_each_crosser(DF_INSN_USES(insn),
                       [&](std::size_t i, df_ref) { needed.gain(i); });
    }
  }

  // A slot is written only just before a call, so registers that cross no call in
  // common can share one.
  void assign_slots() {
    std::vector<rtx> words;
    std::vector<std::size_t> word_of(crossers_.size(), no_id);
    for (std::size_t i = 0; i < crossers_.size(); ++i) {
      std::set<std::size_t> taken;
      for (rtx_insn *call : crossers_[i].calls)
        for (const Crossing &other : at_call_[call])
          taken.insert(word_of[other.crosser]);
      std::size_t word = 0;
      while (taken.count(word) != 0)
        ++word;
      if (word == words.size())
        words.push_back(assign_stack_local(word_mode, UNITS_PER_WORD, 0));
      word_of[i] = word;
      rtx slot =
          adjust_address_nv(copy_rtx(words[word]), GET_MODE(crossers_[i].reg), 0);
      set_mem_attrs_for_spill(slot);
      slots_.push_back(slot);
    }
  }

  // The moves stay clear of those that pass arguments and results, so that the
  // register may be one of theirs.
  void emit_moves(rtx_insn *call, const Crossing &crossing) const {
    rtx reg = crossers_[crossing.crosser].reg;
    const auto slot = [&] { return copy_rtx(slots_[crossing.crosser]); };
    basic_block bb = BLOCK_FOR_INSN(call);
    if (crossing.store) {
      rtx_insn *first = call;
      for (rtx_insn *insn = call; insn != BB_HEAD(bb);) {
        insn = PREV_INSN(insn);
        if (!NONDEBUG_INSN_P(insn))
          continue;
        if (!moves_hard_register(insn, 0))
          break;
        first = insn;
      }
      emit_insn_before_setloc(gen_move_insn(slot(), reg), first, INSN_LOCATION(call));
    }
    if (!crossing.reload)
      return;
    if (control_flow_insn_p(call)) {
      insert_insn_on_edge(gen_move_insn(reg, slot()), find_fallthru_edge(bb->succs));
      return;
    }
    rtx_insn *next = next_nonnote_nondebug_insn_bb(call);
    rtx_insn *last = next && BLOCK_FOR_INSN(next) == bb &&
                             moves_hard_register(next, 1) &&
                             !reg_mentioned_p(reg, PATTERN(next))
                         ? next
                         : call;
    emit_insn_after_setloc(gen_move_insn(reg, slot()), last, INSN_LOCATION(call));
  }

  // Whether INSN is a plain set whose destination (SIDE 0) or source (1) is a hard
  // register.
  static bool moves_hard_register(const rtx_insn *insn, int side) {
    rtx set = PATTERN(insn);
    return NONJUMP_INSN_P(insn) && GET_CODE(set) == SET && !side_effects_p(set) &&
           !control_flow_insn_p(insn) && REG_P(XEXP(set, side)) &&
           HARD_REGISTER_P(XEXP(set, side));
  }

  const FunctionGraph &graph_;
  const std::vector<Crosser> &crossers_;
  std::unordered_map<unsigned, std::size_t> by_regno_;
  std::unordered_map<const rtx_insn *, std::vector<Crossing>> at_call_;
  std::vector<rtx> slots_;
};

// Whether a new slot, even after many others, needs no arithmetic for its address.
bool slots_are_addressable() {
  constexpr int room_for_slots = 1 << 16;
  const poly_int64 reach =
      ROUND_UP(constant_lower_bound(get_frame_size()), UNITS_PER_WORD) + room_for_slots;
  return memory_address_p(
      word_mode,
      plus_constant(Pmode, frame_pointer_rtx, FRAME_GROWS_DOWNWARD ? -reach : reach));
}

class ColdSavesPass final : public Pass {
public:
  bool is_wanted() const override { return is_offered(cold_saves); }

  const char *obstacle() const override {
    return slots_are_addressable() ? nullptr
                                   : "its frame is too large to reach a new slot";
  }

  bool is_chosen() override {
    if (!may_choose(cold_saves))
      return false;
    df_analyze();
    crossers_ = cheap_call_crossers(graph_.emplace());
    const Weight pushes = Weight{graph_->count(ENTRY_BLOCK_PTR_FOR_FN(cfun))} *
                          std::min(crossers_.size(), most_registers_freed);
    return !crossers_.empty() && choose(cold_saves, 2 * pushes);
  }

  void run(PassRun &run) override {
    std::vector<Crosser> admitted;
    for (const Crosser &crosser : crossers_)
      if (run.admit(crosser.calls.front(), [&] {
            return "saved " + std::string(str_pattern_slim(crosser.reg)) + " around " +
                   std::to_string(crosser.calls.size()) + " calls (count " +
                   to_string(crosser.count) + ")";
          }))
        admitted.push_back(crosser);
    if (!admitted.empty())
      Saver(*graph_, admitted).run();
  }

private:
  std::optional<FunctionGraph> graph_;
  std::vector<Crosser> crossers_;
};

} // namespace

std::unique_ptr<Pass> make_cold_saves_pass() {
  return std::make_unique<ColdSavesPass>();
}

} // namespace preplus
