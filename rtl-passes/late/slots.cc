#include "rtl-passes/late/slots.h"

#include "gcc-support/target/block-schedule.h"
#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/common/movable.h"
#include "rtl-passes/common/effects.h"

namespace preplus {

namespace {

// Each takes at most one cycle from a block.
constexpr unsigned max_rounds = 3;
constexpr std::size_t max_leaders = 12;
// Of running an insn for nothing in a slot that only seems free.
constexpr int speculation_cost = cycle_cost / 8;
// Of a way round by one more jump, which in principle shares a cycle.
constexpr int detour_cost = cycle_cost / 4;

using Insns = std::vector<const rtx_insn *>;

bool contains(const Insns &insns, const rtx_insn *insn) {
  return std::find(insns.begin(), insns.end(), insn) != insns.end();
}

// The cycles of BB, without the insns REMOVED and with ADDED at its end.
Cycle cycles_of(basic_block bb, const Insns &removed, const Insns &added = {}) {
  Insns insns;
  // A branch issues in the cycle of its comparison.
  for (const rtx_insn *insn : issued_insns(bb))
    if (!JUMP_P(insn) && !contains(removed, insn))
      insns.push_back(insn);
  insns.insert(insns.end(), added.begin(), added.end());
  if (simplejump_p(BB_END(bb)))
    insns.push_back(BB_END(bb));
  return BlockSchedule(std::move(insns)).slots().length();
}

// Whether GCC's scheduler of extended blocks starts afresh at BB.
bool starts_trace(basic_block bb) {
  edge e = find_fallthru_edge(bb->preds);
  return LABEL_P(BB_HEAD(bb)) ||
         (e && e->probability.initialized_p() &&
          e->probability.to_reg_br_prob_base() <=
              REG_BR_PROB_BASE / 100 * param_tracer_min_branch_probability_feedback);
}

// What some insns do, as far as it decides whether another may run before them.
class Footprint {
public:
  void add(const rtx_insn *insn) {
    read_ |= registers_read(insn);
    written_ |= registers_written(insn);
    for_each_store(insn, [&](const_rtx) { stores_ = true; });
  }

  bool lets_pass(const rtx_insn *insn) const {
    return !hard_reg_set_intersect_p(registers_read(insn), written_) &&
           !hard_reg_set_intersect_p(registers_written(insn), read_ | written_) &&
           !(stores_ && contains_mem_rtx_p(PATTERN(insn)));
  }

private:
  static HARD_REG_SET registers_read(const rtx_insn *insn) {
    HARD_REG_SET read = {};
    df_ref use;
    FOR_EACH_INSN_USE (use, insn)
      SET_HARD_REG_BIT(read, DF_REF_REGNO(use));
    return read;
  }

  HARD_REG_SET read_ = {};
  HARD_REG_SET written_ = {};
  bool stores_ = false;
};

// The assignments of BB that could each run first in it.
Insns leaders_of(basic_block bb) {
  Insns leaders;
  Footprint earlier;
  rtx_insn *insn;
  FOR_BB_INSNS (bb, insn) {
    if (!NONDEBUG_INSN_P(insn))
      continue;
    if (!NONJUMP_INSN_P(insn) || is_opaque(insn) || is_barrier(insn) ||
        leaders.size() == max_leaders)
      break;
    if (rtx set = movable_set(insn); set && REG_P(SET_DEST(set)) &&
                                     !reads_hidden_state(SET_SRC(set)) &&
                                     earlier.lets_pass(insn))
      leaders.push_back(insn);
    earlier.add(insn);
  }
  return leaders;
}

// Of LEADERS, just enough to take a cycle from BB; or none, if all are too few.
Insns critical_among(Insns leaders, basic_block bb) {
  const Cycle cycles = cycles_of(bb, {});
  if (cycles_of(bb, leaders) >= cycles)
    return {};
  for (std::size_t i = leaders.size(); i-- > 0;) {
    Insns fewer = leaders;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    if (cycles_of(bb, fewer) < cycles)
      leaders = std::move(fewer);
  }
  return leaders;
}

bool is_safe(const rtx_insn *insn) {
  return speculation_risk(SET_SRC(single_set(insn))) == Risk::none;
}

rtx_insn *copy_of(const Insns &insns) {
  start_sequence();
  for (const rtx_insn *insn : insns) {
    rtx pattern = copy_insn(PATTERN(insn));
    forget_local_facts(pattern);
    INSN_LOCATION(emit_insn(pattern)) = UNKNOWN_LOCATION;
  }
  rtx_insn *copy = get_insns();
  end_sequence();
  return copy;
}

// A block after which another may be put without a change to any path, or null.
basic_block gap_in_partition_of(basic_block bb) {
  basic_block before;
  FOR_EACH_BB_REVERSE_FN (before, cfun)
    if (BB_PARTITION(before) == BB_PARTITION(bb) && !find_fallthru_edge(before->succs))
      return before;
  return nullptr;
}

// Takes INSNS from the head of BLOCK, and runs them on every way into it instead.
struct Move {
  basic_block block;
  Insns insns;
  // They go before the jump of these edges' sources, and so run on other paths too.
  std::vector<edge> speculated;
  // They go on these edges, which need no new jump for it.
  std::vector<edge> direct;
  // These edges go by way of one new block, which has the insns and a jump.
  std::vector<edge> diverted;
  // How often a cycle is saved, and what that is worth after all costs.
  Weight cycles = 0;
  Weight gain = 0;
};

class SlotsPass final : public Pass {
public:
  bool is_wanted() const override {
    return unit_table().in_order && !targetm.cannot_modify_jumps_p();
  }

  const char *obstacle() const override { return assignments_immovable_because(); }

  void run(PassRun &run) override {
    // Computing the notes also clears debug binds of dead registers.
    df_note_add_problem();
    for (unsigned round = 0; round < PassRun::rounds(max_rounds); ++round) {
      df_analyze();
      if (!run_round(run, round == 0))
        break;
    }
    run.set("predicted_cycles_saved", cycles_);
  }

private:
  // Requires up-to-date liveness.  Returns whether anything moved.  Refusals are
  // explained if EXPLAINS.
  bool run_round(PassRun &run, bool explains) {
    changed_.clear();
    std::vector<basic_block> blocks;
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      if (starts_trace(bb) && steering_count(bb->count) >= hot_count())
        blocks.push_back(bb);
    std::stable_sort(blocks.begin(), blocks.end(), [](basic_block a, basic_block b) {
      return steering_count(a->count) > steering_count(b->count);
    });
    for (basic_block block : blocks) {
      const std::optional<Move> move = best_move(block);
      if (!move && explains)
        run.refuse(BB_END(block), [&] {
          return "block " + std::to_string(block->index) +
                 " keeps its first cycle: no free slot before it would save one";
        });
      if (move && run.admit(move->insns.front(), [&] {
            return "filled free slots: " + std::to_string(move->insns.size()) +
                   " moved, to save a cycle (count " + to_string(move->cycles) + ")";
          }))
        apply(*move);
    }
    return !changed_.empty();
  }

  std::optional<Move> best_move(basic_block bb) const {
    for (unsigned i = 0; i < EDGE_COUNT(bb->preds); ++i)
      if (EDGE_PRED(bb, i)->flags & (EDGE_COMPLEX | EDGE_CROSSING))
        return std::nullopt;
    const Insns all = leaders_of(bb);
    Insns safe;
    std::copy_if(all.begin(), all.end(), std::back_inserter(safe), is_safe);
    std::optional<Move> best = plan(bb, critical_among(safe, bb));
    if (safe != all)
      if (std::optional<Move> other = plan(bb, critical_among(all, bb));
          other && (!best || other->gain > best->gain))
        best = std::move(other);
    return best;
  }

  // Nothing, unless it pays.
  std::optional<Move> plan(basic_block bb, const Insns &insns) const {
    if (insns.empty())
      return std::nullopt;
    Move move{bb, insns, {}, {}, {}};
    for (unsigned i = 0; i < EDGE_COUNT(bb->preds); ++i)
      if (!route(EDGE_PRED(bb, i), move))
        return std::nullopt;
    const auto size = static_cast<int>(insns.size());
    int new_insns = size * int(move.speculated.size() + move.direct.size() - 1);
    if (!move.diverted.empty()) {
      if (!gap_in_partition_of(bb))
        return std::nullopt;
      new_insns += size + 1;
    }
    move.gain += move.cycles * cycle_cost - size_cost(new_insns * insn_bytes);
    return move.gain > 0 ? std::optional(std::move(move)) : std::nullopt;
  }

  // Adds E to MOVE.  Where no slot is free, the cycle has only changed its place.
  bool route(edge e, Move &move) const {
    basic_block source = e->src;
    if (source == ENTRY_BLOCK_PTR_FOR_FN(cfun))
      return false;
    const Count count = steering_count(e->count());
    const auto fits = [&] {
      return count != 0 &&
             cycles_of(source, move.insns, move.insns) <= cycles_of(source, move.insns);
    };
    rtx_insn *last = BB_END(source);
    if (single_succ_p(source) && (!JUMP_P(last) || simplejump_p(last))) {
      move.direct.push_back(e);
      move.cycles += fits() ? count : 0;
      return true;
    }
    const Count others = std::max(steering_count(source->count), count) - count;
    const Weight waste =
        time_cost(others, speculation_cost) * Weight(move.insns.size());
    if (waste < time_cost(count, cycle_cost) && may_speculate(move.insns, e) &&
        fits()) {
      move.speculated.push_back(e);
      move.cycles += count;
      move.gain -= waste;
    } else if (e->flags & EDGE_FALLTHRU) {
      move.direct.push_back(e);
    } else if (any_condjump_p(last) || tablejump_p(last, nullptr, nullptr)) {
      move.diverted.push_back(e);
      move.gain -= time_cost(count, detour_cost);
    } else {
      return false;
    }
    return true;
  }

  // Whether INSNS may run just before the jump that decides whether E is taken.
  bool may_speculate(const Insns &insns, edge e) const {
    rtx_insn *jump = BB_END(e->src);
    if (!any_condjump_p(jump) && !tablejump_p(jump, nullptr, nullptr))
      return false;
    HARD_REG_SET live = {};
    for (unsigned i = 0; i < EDGE_COUNT(e->src->succs); ++i) {
      basic_block other = EDGE_SUCC(e->src, i)->dest;
      if (other == e->dest)
        continue;
      if (changed_.count(other) != 0)
        return false;
      reg_set_to_hard_reg_set(&live, DF_LR_IN(other));
    }
    Footprint of_jump;
    of_jump.add(jump);
    return std::all_of(insns.begin(), insns.end(), [&](const rtx_insn *insn) {
      return is_safe(insn) && of_jump.lets_pass(insn) &&
             !hard_reg_set_intersect_p(registers_written(insn), live);
    });
  }

  void apply(const Move &move) {
    cycles_ += move.cycles;
    changed_.insert(move.block);
    for (edge e : move.speculated)
      emit_insn_before_noloc(copy_of(move.insns), BB_END(e->src), e->src);
    for (edge e : move.direct) {
      basic_block bb = e->src;
      if (!single_succ_p(bb) || (JUMP_P(BB_END(bb)) && !simplejump_p(BB_END(bb))))
        changed_.insert(bb = split_edge(e));
      append(move.insns, bb);
    }
    if (!move.diverted.empty())
      divert(move);
    for (const rtx_insn *insn : move.insns)
      delete_insn(const_cast<rtx_insn *>(insn));
  }

  static void append(const Insns &insns, basic_block bb) {
    if (JUMP_P(BB_END(bb)))
      emit_insn_before_noloc(copy_of(insns), BB_END(bb), bb);
    else
      emit_insn_after_noloc(copy_of(insns), BB_END(bb), bb);
  }

  void divert(const Move &move) {
    basic_block before = gap_in_partition_of(move.block);
    basic_block detour =
        create_basic_block(NEXT_INSN(get_last_bb_insn(before)), nullptr, before);
    changed_.insert(detour);
    BB_COPY_PARTITION(detour, move.block);
    detour->count = profile_count::zero();
    for (edge e : move.diverted)
      detour->count += e->count();
    force_nonfallthru(make_single_succ_edge(detour, move.block, EDGE_FALLTHRU));
    append(move.insns, detour);
    for (edge e : move.diverted) {
      const edge redirected = redirect_edge_and_branch(e, detour);
      gcc_assert(redirected);
    }
  }

  // The blocks of this round into which more may be live than data flow says.
  std::set<basic_block> changed_;
  Weight cycles_ = 0;
};

} // namespace

std::unique_ptr<Pass> make_slots_pass() { return std::make_unique<SlotsPass>(); }

} // namespace preplus
