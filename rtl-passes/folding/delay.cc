#include "rtl-passes/folding/delay.h"

#include "gcc-support/target/traits.h"
#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/common/effects.h"
#include "gcc-support/cost/insn-costs.h"
#include "rtl-passes/common/debug-binds.h"
#include "rtl-passes/common/movable.h"

namespace preplus {

namespace {

// The insns and blocks that one assignment may pass.
constexpr int max_steps = 160;

bool is_copy(const_rtx source) { return REG_P(source) || SUBREG_P(source); }

// Between the loading of a call's arguments and the call, allocation may find no
// register for an insn that needs a particular one.  Since nothing passes a call, it
// does not matter which registers that clobbers, in whole or in part.
bool blocks_delay(rtx_insn *insn) {
  df_ref def;
  FOR_EACH_INSN_DEF (def, insn)
    if (HARD_REGISTER_NUM_P(DF_REF_REGNO(def)) && !fixed_regs[DF_REF_REGNO(def)])
      return true;
  return CALL_P(insn) || can_throw_internal(insn) ||
         asm_noperands(PATTERN(insn)) >= 0 || volatile_insn_p(PATTERN(insn)) ||
         (JUMP_P(insn) && !onlyjump_p(insn));
}

// Rewrites each term (R + C) * K of the sum X as R * K, and adds C * K to OFFSET.
rtx without_scaled_offsets(rtx x, unsigned HOST_WIDE_INT &offset) {
  if (GET_CODE(x) == PLUS) {
    rtx first = without_scaled_offsets(XEXP(x, 0), offset);
    rtx second = without_scaled_offsets(XEXP(x, 1), offset);
    return first == XEXP(x, 0) && second == XEXP(x, 1)
               ? x
               : gen_rtx_PLUS(GET_MODE(x), first, second);
  }
  if (GET_CODE(x) != MULT || !CONST_INT_P(XEXP(x, 1)) || GET_CODE(XEXP(x, 0)) != PLUS ||
      !CONST_INT_P(XEXP(XEXP(x, 0), 1)))
    return x;
  offset += UINTVAL(XEXP(XEXP(x, 0), 1)) * UINTVAL(XEXP(x, 1));
  return gen_rtx_MULT(GET_MODE(x), XEXP(XEXP(x, 0), 0), XEXP(x, 1));
}

// GCC's simplifier does not multiply out an index that has gained an offset.
void propose_displacements(rtx_insn *insn) {
  subrtx_var_iterator::array_type array;
  FOR_EACH_SUBRTX_VAR (iter, array, PATTERN(insn), NONCONST) {
    if (!MEM_P(*iter))
      continue;
    rtx &address = XEXP(*iter, 0);
    unsigned HOST_WIDE_INT offset = 0;
    if (rtx rest = without_scaled_offsets(address, offset); rest != address)
      validate_unshare_change(insn, &address,
                              plus_constant(GET_MODE(rest), rest, offset), true);
    iter.skip_subrtxes();
  }
}

// Respells the shift in a sum as a product.  Returns whether INSN has such a sum.
bool propose_product(rtx_insn *insn) {
  rtx set = single_set(insn);
  if (!set || GET_CODE(SET_SRC(set)) != PLUS)
    return false;
  rtx term = XEXP(SET_SRC(set), 0);
  const machine_mode mode = GET_MODE(term);
  if (GET_CODE(term) != ASHIFT || !HWI_COMPUTABLE_MODE_P(mode) ||
      !CONST_INT_P(XEXP(term, 1)) ||
      UINTVAL(XEXP(term, 1)) >= GET_MODE_UNIT_PRECISION(mode))
    return false;
  rtx factor = gen_int_mode(HOST_WIDE_INT_1U << UINTVAL(XEXP(term, 1)), mode);
  rtx product = gen_rtx_MULT(mode, XEXP(term, 0), factor);
  return validate_unshare_change(
      insn, &SET_SRC(set), gen_rtx_PLUS(mode, product, XEXP(SET_SRC(set), 1)), true);
}

std::vector<unsigned> tied_operands(rtx_insn *insn, const_rtx source) {
  std::vector<unsigned> tied;
  bool overwrites = false;
  df_ref use;
  FOR_EACH_INSN_USE (use, insn) {
    const bool is_tied =
        is_copy(source) || overwrites_input(insn, DF_REF_REAL_REG(use));
    overwrites |= is_tied;
    if (is_tied || COMMUTATIVE_P(source))
      tied.push_back(DF_REF_REGNO(use));
  }
  return overwrites ? tied : std::vector<unsigned>();
}

} // namespace

bool Delay::is_candidate(rtx_insn *insn) {
  rtx set = NONJUMP_INSN_P(insn) && !multiple_sets(insn) ? single_set(insn) : NULL_RTX;
  if (!set || !is_pseudo(SET_DEST(set)))
    return false;
  rtx source = SET_SRC(set);
  if (!(ARITHMETIC_P(source) || UNARY_P(source) || is_copy(source)) ||
      contains_mem_rtx_p(source) || immovable_because(insn, source) ||
      blocks_delay(insn) || speculation_risk(source) != Risk::none ||
      reads_hidden_state(source))
    return false;
  df_ref ref;
  FOR_EACH_INSN_USE (ref, insn)
    if (!is_pseudo(DF_REF_REAL_REG(ref)) ||
        !reg_mentioned_p(DF_REF_REAL_REG(ref), source))
      return false;
  FOR_EACH_INSN_DEF (ref, insn)
    if (is_pseudo(DF_REF_REAL_REG(ref)) && DF_REF_REG(ref) != SET_DEST(set))
      return false;
  return true;
}

Delay::Delay(LiveGraph &graph, MaxFlow &network, rtx_insn *insn)
    : graph_(graph), network_(network), insn_(insn), dest_(SET_DEST(single_set(insn))),
      source_(SET_SRC(single_set(insn))), tied_(tied_operands(insn, source_)),
      steps_left_(max_steps) {
  df_ref ref;
  FOR_EACH_INSN_USE (ref, insn)
    operands_.push_back(DF_REF_REGNO(ref));
  FOR_EACH_INSN_DEF (ref, insn)
    if (HARD_REGISTER_NUM_P(DF_REF_REGNO(ref)))
      clobbers_.push_back(DF_REF_REGNO(ref));
}

// Leaves the change pending if it is valid.
bool Delay::propose_fold(rtx_insn *user, rtx source) const {
  if (!NONJUMP_INSN_P(user) || recog_memoized(user) < 0 ||
      find_reg_note(user, REG_INC, NULL_RTX))
    return false;
  df_ref use;
  FOR_EACH_INSN_USE (use, user)
    if (DF_REF_REGNO(use) == REGNO(dest_) &&
        DF_REF_FLAGS_IS_SET(use, DF_REF_READ_WRITE))
      return false;
  insn_propagation propagation(user, dest_, source);
  propagation.should_unshare = true;
  if (propagation.apply_to_pattern(&PATTERN(user))) {
    propose_displacements(user);
    if (verify_changes(0) ||
        (scales_by_product && propose_product(user) && verify_changes(0)))
      return true;
  }
  cancel_changes(0);
  return false;
}

// The insn with another source, or null if the target has none.
rtx Delay::pattern_for(rtx source) const {
  if (source == source_)
    return copy_insn(PATTERN(insn_));
  validate_change(insn_, &SET_SRC(single_set(insn_)), source, true);
  rtx pattern = verify_changes(0) ? copy_insn(PATTERN(insn_)) : NULL_RTX;
  cancel_changes(0);
  return pattern;
}

// If SOURCE is R + C and SET adds K to R, this is R + (C - K).  Otherwise it is null.
rtx Delay::rebased(rtx source, const_rtx set) const {
  const auto is_offset = [](const_rtx x, const_rtx reg) {
    return GET_CODE(x) == PLUS && XEXP(x, 0) == reg && CONST_INT_P(XEXP(x, 1));
  };
  rtx reg = set ? SET_DEST(set) : NULL_RTX;
  if (!reg || !REG_P(reg) || !is_offset(SET_SRC(set), reg) ||
      (source != reg && !is_offset(source, reg)))
    return NULL_RTX;
  return simplify_gen_binary(MINUS, GET_MODE(reg), source, XEXP(SET_SRC(set), 1));
}

Delay::Step Delay::step_over(Segment &segment, rtx_insn *insn) {
  if (--steps_left_ <= 0 || blocks_delay(insn))
    return Step::stops;
  const bool reads = df_reg_used(insn, dest_);
  int surcharge = 0;
  if (reads) {
    // Folding a copy into such a use would only move the copy there.
    const int before = pseudo_insn_cost(insn);
    if ((is_copy(segment.source) && (before == 0 || overwrites_input(insn, dest_))) ||
        !propose_fold(insn, segment.source))
      return Step::stops;
    surcharge = std::max(pseudo_insn_cost(insn) - before, 0);
  }
  rtx next =
      modified_in_p(segment.source, insn)
          ? rebased(segment.source, multiple_sets(insn) ? NULL_RTX : single_set(insn))
          : segment.source;
  cancel_changes(0);

  const bool ends =
      df_reg_defined(insn, dest_) ||
      (next != segment.source && !graph_.is_live_after(insn, REGNO(dest_)));
  if (!ends && next != segment.source && !(next && pattern_for(next)))
    return Step::stops;
  if (reads)
    segment.users.push_back({insn, segment.source});
  if (surcharge != 0)
    network_.add_arc(segment.node, MaxFlow::sink,
                     time_cost(graph_.count(segment.bb), surcharge));
  if (ends)
    return Step::ends;
  segment.source = next;
  return Step::passes;
}

void Delay::explore(Segment &segment, rtx_insn *first) {
  rtx_insn *end = NEXT_INSN(BB_END(segment.bb));
  for (rtx_insn *insn = first; insn != end; insn = NEXT_INSN(insn)) {
    if (DEBUG_BIND_INSN_P(insn) && reg_mentioned_p(dest_, INSN_VAR_LOCATION_LOC(insn)))
      segment.users.push_back({insn, segment.source});
    const Step step = NONDEBUG_INSN_P(insn) ? step_over(segment, insn) : Step::passes;
    if (step == Step::passes)
      continue;
    const auto is_live = [&](unsigned regno) {
      return graph_.is_live_before(insn, regno);
    };
    if (step == Step::stops && is_live(REGNO(dest_))) {
      segment.stop = insn;
      network_.add_arc(segment.node, MaxFlow::sink,
                       price_where(segment.source, graph_.count(segment.bb), is_live));
    }
    return;
  }
  segment.reaches_end = true;
}

// A block joins the region once all the edges into it bring the same source.
void Delay::follow_edges(std::size_t index) {
  const auto arrives = [&](edge e) {
    return std::any_of(segments_.begin(), segments_.begin() + index + 1,
                       [&](const Segment &other) {
                         return other.bb == e->src && other.reaches_end &&
                                !(e->flags & EDGE_COMPLEX) &&
                                rtx_equal_p(other.source, segments_[index].source);
                       });
  };
  for (edge e : segments_[index].bb->succs) {
    basic_block bb = e->dest;
    if (bb == BLOCK_FOR_INSN(insn_) || !graph_.is_live_into(bb, REGNO(dest_)) ||
        --steps_left_ <= 0 || !std::all_of(begin(bb->preds), end(bb->preds), arrives))
      continue;
    segments_.push_back({bb, network_.add_node(), segments_[index].source});
    explore(segments_.back(), BB_HEAD(bb));
  }
}

int Delay::cost_where(rtx source, const IsLive &is_live) const {
  const auto lives_on = [&](unsigned regno) {
    return regno != REGNO(dest_) && is_live(regno);
  };
  // Any source but the first adds a constant, or is a copy.
  const bool copies =
      source == source_
          ? !tied_.empty() && std::all_of(tied_.begin(), tied_.end(), lives_on)
          : is_copy(source) && lives_on(operands_[0]);
  return (is_copy(source) ? 0 : plain_cost) + (copies ? plain_cost : 0);
}

Weight Delay::price_where(rtx source, Count count, const IsLive &is_live) const {
  if (std::any_of(clobbers_.begin(), clobbers_.end(), is_live))
    return MaxFlow::infinite;
  const int cost = estimated(cost_where(source, is_live));
  return new_time_cost(count, cost) + size_cost(insn_bytes * cost / plain_cost);
}

Weight Delay::price_on(edge e, rtx source) const {
  const Count count = graph_.count(e);
  const Weight price = price_where(source, count, [&](unsigned regno) {
    return graph_.is_live_into(e->dest, regno);
  });
  if (price == MaxFlow::infinite || (e->flags & EDGE_COMPLEX))
    return MaxFlow::infinite;
  // The hotter of the new block and its rivals falls through, and the other jumps.
  const Count all = std::max(graph_.count(e->dest), count);
  return price + split_cost(e, std::min(count, all - count));
}

const char *Delay::plan() {
  basic_block home = BLOCK_FOR_INSN(insn_);
  const int cost = cost_where(
      source_, [&](unsigned regno) { return graph_.is_live_after(insn_, regno); });
  if (operands_.empty() || !pays(cost, 0))
    return "allocation will most likely remove it";

  network_.reset();
  segments_.push_back({home, network_.add_node(), source_});
  network_.add_arc(MaxFlow::source, segments_[0].node, MaxFlow::infinite);
  explore(segments_[0], NEXT_INSN(insn_));
  for (std::size_t i = 0; i < segments_.size(); ++i)
    if (segments_[i].reaches_end)
      follow_edges(i);
  for (const Segment &segment : segments_)
    for (edge e : segment.bb->succs) {
      if (!segment.reaches_end || !graph_.is_live_into(e->dest, REGNO(dest_)))
        continue;
      const Segment *next = segment_in(e->dest);
      network_.add_arc(segment.node, next ? next->node : MaxFlow::sink,
                       price_on(e, segment.source));
      if (next)
        network_.add_arc(next->node, segment.node, MaxFlow::infinite);
    }

  const Weight price = network_.solve(MaxFlow::Cut::smallest_sink_side);
  if (segments_[0].stop && segments_[0].stop == next_nonnote_nondebug_insn(insn_))
    return "the next instruction needs it, and cannot absorb it";
  if (price >= MaxFlow::infinite)
    return "it would clobber a live register, or need an abnormal edge";
  const Weight in_place =
      time_cost(graph_.count(home), cost) + size_cost(insn_bytes * cost / plain_cost);
  return pays(in_place, price) ? nullptr : "no later place is cheaper";
}

// The segment that starts at the head of BB, or null.
const Delay::Segment *Delay::segment_in(basic_block bb) const {
  const auto found = std::find_if(segments_.begin() + 1, segments_.end(),
                                  [&](const Segment &other) { return other.bb == bb; });
  return found == segments_.end() ? nullptr : &*found;
}

bool Delay::is_pending(const Segment *segment) const {
  return segment && !network_.on_sink_side(segment->node);
}

std::vector<edge> Delay::border_edges(const Segment &segment) const {
  std::vector<edge> border;
  for (edge e : segment.bb->succs)
    if (segment.reaches_end && graph_.is_live_into(e->dest, REGNO(dest_)) &&
        !is_pending(segment_in(e->dest)))
      border.push_back(e);
  return border;
}

std::string Delay::assignment() const {
  const std::string dest = str_pattern_slim(dest_);
  return dest + "=" + str_pattern_slim(source_);
}

std::string Delay::describe() const {
  std::size_t folds = 0;
  std::size_t places = 0;
  for (const Segment &segment : segments_) {
    if (!is_pending(&segment))
      continue;
    for (const Passing &user : segment.users)
      folds += NONDEBUG_INSN_P(user.insn);
    places += border_edges(segment).size() + (segment.stop != nullptr);
  }
  return "delayed " + assignment() + ": " + std::to_string(folds) + " folded, " +
         std::to_string(places) + " inserted";
}

void Delay::fold_users(const Segment &segment) const {
  for (const auto &[user, source] : segment.users) {
    if (DEBUG_INSN_P(user)) {
      rebind(user, dest_, source);
    } else {
      const bool is_valid = propose_fold(user, source);
      gcc_assert(is_valid);
      confirm_change_group();
    }
  }
}

void Delay::note_pending(basic_block bb) const {
  graph_.set_live_into(bb, REGNO(dest_), false);
  for (const unsigned regno : operands_)
    graph_.set_live_into(bb, regno, true);
}

void Delay::apply() {
  // Liveness says where the border is, so that comes first.
  std::vector<std::pair<edge, rtx>> border;
  for (const Segment &segment : segments_)
    if (is_pending(&segment))
      for (edge e : border_edges(segment))
        border.emplace_back(e, segment.source);

  const location_t location = INSN_LOCATION(insn_);
  for (const Segment &segment : segments_) {
    if (!is_pending(&segment))
      continue;
    fold_users(segment);
    if (segment.stop)
      emit_insn_before_setloc(pattern_for(segment.source), segment.stop, location);
    if (segment.bb != BLOCK_FOR_INSN(insn_))
      note_pending(segment.bb);
  }
  for (const auto &[e, source] : border) {
    basic_block bb = graph_.block_entered_by(e);
    emit_insn_after_setloc(pattern_for(source), bb_note(bb), location);
    note_pending(bb);
  }
  remove_reg_equal_equiv_notes_for_regno(REGNO(dest_));
  delete_insn(insn_);
}

} // namespace preplus
