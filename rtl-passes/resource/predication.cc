#include "rtl-passes/resource/predication.h"

#include "rtl-passes/common/computations.h"

namespace preplus {

namespace {

// The compare and the move.
constexpr int conditional_move_insns = 2;

bool is_word_or_less(machine_mode mode) {
  return GET_MODE_CLASS(mode) == MODE_INT &&
         known_le(GET_MODE_SIZE(mode), UNITS_PER_WORD);
}

// Whether a move can take X to a new register.
bool can_be_saved(const_rtx x) {
  const bool is_register = REG_P(SUBREG_P(x) ? SUBREG_REG(x) : x);
  return CONST_INT_P(x) || ((is_register || MEM_P(x)) && is_pure(x) &&
                            has_movable_operands(x) && !flag_non_call_exceptions);
}

struct Condition {
  // A comparison of integers, which is true if the jump is taken; or null.
  rtx test = NULL_RTX;
  // The operands have their values before this insn.
  rtx_insn *valid_at = nullptr;
};

// canonicalize_condition looks through the insns that set what a jump tests, and takes
// a predicated one to run always.
bool has_predicated_insn(const rtx_insn *first, const rtx_insn *jump) {
  for (const rtx_insn *insn = first; insn != jump; insn = NEXT_INSN(insn))
    if (INSN_P(insn) && GET_CODE(PATTERN(insn)) == COND_EXEC)
      return true;
  return false;
}

// Constant propagation may leave a test like `r >=u 0', which makes no conditional
// jump.
bool is_foregone(const_rtx test) {
  return simplify_const_relational_operation(GET_CODE(test), GET_MODE(XEXP(test, 0)),
                                             XEXP(test, 0), XEXP(test, 1)) != NULL_RTX;
}

Condition condition_of(basic_block branch) {
  rtx_insn *jump = BB_END(branch);
  if (!any_condjump_p(jump) || !onlyjump_p(jump))
    return {};
  rtx choice = SET_SRC(pc_set(jump));
  rtx tested = XEXP(XEXP(choice, 0), 0);
  // A predicate register needs no second compare.
  Condition result;
  result.test = canonicalize_condition(
      jump, XEXP(choice, 0), XEXP(choice, 1) == pc_rtx, &result.valid_at,
      GET_MODE(tested) == BImode ? tested : NULL_RTX, false, false);
  if (!result.test || !is_word_or_less(GET_MODE(XEXP(result.test, 0))) ||
      !can_be_saved(XEXP(result.test, 0)) || !can_be_saved(XEXP(result.test, 1)) ||
      has_predicated_insn(result.valid_at, jump) || is_foregone(result.test))
    return {};
  return result;
}

bool flags_live_into(basic_block bb) {
  unsigned regno;
  bitmap_iterator iter;
  EXECUTE_IF_SET_IN_BITMAP (DF_LR_IN(bb), 0, regno, iter)
    if (HARD_REGISTER_NUM_P(regno) && GET_MODE_CLASS(reg_raw_mode[regno]) == MODE_CC)
      return true;
  return false;
}

bool is_predicable(const rtx_insn *insn, basic_block branch) {
  rtx test = XEXP(SET_SRC(pc_set(BB_END(branch))), 0);
  return recog_memoized(
             make_insn_raw(gen_rtx_COND_EXEC(VOIDmode, test, PATTERN(insn)))) >= 0;
}

const char *refusal(const Assignment &assignment, basic_block branch,
                    bool is_confined) {
  if (REG_P(assignment.source()) && !is_confined)
    return "it needs a predicate, and is a copy that allocation may well remove";
  if (targetm.have_conditional_execution())
    return is_predicable(assignment.model, branch)
               ? nullptr
               : "it needs a predicate, and its instruction takes none";
  if (assignment.risk != Risk::none)
    return "it needs a predicate, and may trap under a conditional move";
  const machine_mode mode = GET_MODE(assignment.dest());
  if (!is_confined && (!is_word_or_less(mode) || !can_conditionally_move_p(mode)))
    return "it needs a predicate, and the target has no conditional move for it";
  return nullptr;
}

} // namespace

PredicationTerms Predicator::terms(const FunctionGraph &graph,
                                   const Assignment &assignment,
                                   const Predicate &predicate) const {
  const Guard guard = guard_of(graph.gcc_edge(predicate.guard));
  basic_block branch = guard.first;
  const bool is_saved = conditions_.count(branch) != 0;
  const_rtx test = is_saved ? conditions_.at(branch) : condition_of(branch).test;
  if (!test || flags_live_into(graph.gcc_edge(predicate.insert)->dest))
    return {"it needs a predicate, and the branch's condition cannot be tested again"};
  const bool confined = is_confined(assignment.dest(), guard);
  PredicationTerms terms{refusal(assignment, branch, confined)};
  if (!targetm.have_conditional_execution() && !confined)
    terms.overhead = Weight{graph.count(predicate.insert)} * conditional_move_insns;
  if (contains_mem_rtx_p(const_cast<rtx>(test)))
    terms.overhead += graph.count(branch);
  return terms;
}

// Copy propagation removes the copies, wherever the operands last long enough.
rtx Predicator::saved_condition(basic_block branch) {
  rtx &saved = conditions_[branch];
  if (saved)
    return saved;
  const Condition condition = condition_of(branch);
  saved = copy_rtx(condition.test);
  rtx_insn *copies = sequence_of([&] {
    for (rtx *operand : {&XEXP(saved, 0), &XEXP(saved, 1)})
      if (!CONST_INT_P(*operand))
        *operand = copy_to_reg(*operand);
  });
  emit_insn_before(copies, condition.valid_at);
  return saved;
}

const char *Predicator::predicate(rtx_insn *insn, rtx dest, edge guard) {
  rtx test = copy_rtx(saved_condition(guard->src));
  if (guard != BRANCH_EDGE(guard->src))
    PUT_CODE(test, reverse_condition(GET_CODE(test)));
  predicated_.emplace(
      insn, Predicated{dest, PATTERN(insn), guard_of(guard), guard->probability});
  PATTERN(insn) =
      gen_rtx_COND_EXEC(VOIDmode, test, const_cast<rtx>(set_of(dest, insn)));
  recent_.push_back(insn);
  if (targetm.have_conditional_execution())
    return "as a predicated instruction";
  return is_confined(dest, guard_of(guard)) ? "ahead of a conditional move"
                                            : "under a conditional move";
}

bool Predicator::is_confined(const_rtx reg, Guard guard) const {
  const auto found = confined_.find(REGNO(reg));
  return found != confined_.end() && found->second == guard;
}

bool Predicator::is_read_only_under(const_rtx reg, Guard guard) const {
  for (df_ref use = DF_REG_USE_CHAIN(REGNO(reg)); use; use = DF_REF_NEXT_REG(use)) {
    if (DF_REF_IS_ARTIFICIAL(use))
      return false;
    const auto user = predicated_.find(DF_REF_INSN(use));
    if (!DEBUG_INSN_P(DF_REF_INSN(use)) &&
        (user == predicated_.end() || user->second.guard != guard))
      return false;
  }
  return true;
}

// To liveness, a predicated insn reads its operands on every path, so an operand that
// only the guard's side sets would be live all round a loop.  But if a register is read
// only under the guard, and is dead on the guard's edge, then no value that matters
// crosses the branch.  A clobber there says so, and lets its assignment follow.
void Predicator::confine_operands() {
  if (recent_.empty())
    return;
  df_analyze();
  for (rtx_insn *insn : std::exchange(recent_, {})) {
    const Predicated &user = predicated_.at(insn);
    const auto [branch, jumps] = user.guard;
    const_edge way = jumps ? BRANCH_EDGE(branch) : FALLTHRU_EDGE(branch);
    df_ref use;
    FOR_EACH_INSN_USE (use, insn) {
      rtx reg = regno_reg_rtx[DF_REF_REGNO(use)];
      if (is_pseudo(reg) && !bitmap_bit_p(DF_LR_IN(way->dest), REGNO(reg)) &&
          is_read_only_under(reg, user.guard) &&
          confined_.emplace(REGNO(reg), user.guard).second) {
        remove_reg_equal_equiv_notes_for_regno(REGNO(reg));
        emit_insn_before(gen_rtx_CLOBBER(VOIDmode, reg), BB_END(branch));
      }
    }
  }
}

void Predicator::lower() {
  std::vector<rtx_insn *> in_order;
  for (rtx_insn *insn = get_insns(); insn && !predicated_.empty();
       insn = NEXT_INSN(insn))
    if (predicated_.count(insn) != 0)
      in_order.push_back(insn);
  for (rtx_insn *insn : in_order)
    if (GET_CODE(PATTERN(insn)) == COND_EXEC &&
        (targetm.have_conditional_execution() || !lower_to_conditional_move(insn)))
      lower_to_branch(insn);
}

// Takes the predicate off INSN, and returns it.
rtx Predicator::strip_predicate(rtx_insn *insn) const {
  rtx test = COND_EXEC_TEST(PATTERN(insn));
  PATTERN(insn) = predicated_.at(insn).pattern;
  INSN_CODE(insn) = -1;
  df_insn_rescan(insn);
  return test;
}

// Returns false if the target's expander declines after all.
bool Predicator::lower_to_conditional_move(rtx_insn *insn) {
  rtx dest = predicated_.at(insn).dest;
  if (is_confined(dest, predicated_.at(insn).guard)) {
    strip_predicate(insn);
    return true;
  }
  rtx value = gen_reg_rtx(GET_MODE(dest));
  rtx test = COND_EXEC_TEST(PATTERN(insn));
  rtx chosen = NULL_RTX;
  rtx_insn *move = sequence_of([&] {
    chosen = emit_conditional_move(
        dest, {GET_CODE(test), XEXP(test, 0), XEXP(test, 1), GET_MODE(XEXP(test, 0))},
        value, dest, GET_MODE(dest), unsigned_condition_p(GET_CODE(test)));
    if (chosen && chosen != dest)
      emit_move_insn(dest, chosen);
  });
  if (!chosen)
    return false;
  // It is no update, so it mentions its destination just once.
  replace_rtx(predicated_.at(insn).pattern, dest, value);
  strip_predicate(insn);
  unshare_all_rtl_in_chain(move);
  emit_insn_after_setloc(move, insn, INSN_LOCATION(insn));
  return true;
}

// The links of a chain share one jump.
void Predicator::lower_to_branch(rtx_insn *first) {
  basic_block before = BLOCK_FOR_INSN(first);
  const profile_probability runs = predicated_.at(first).probability;
  rtx test = strip_predicate(first);
  rtx_insn *last = first;
  for (rtx_insn *next;
       (next = next_nonnote_nondebug_insn_bb(last)) && predicated_.count(next) != 0 &&
       rtx_equal_p(COND_EXEC_TEST(PATTERN(next)), test);
       last = next)
    strip_predicate(next);
  // Until allocation, this keeps if-conversion from making a conditional move of it.
  last = emit_insn_after(gen_rtx_USE(VOIDmode, predicated_.at(last).dest), last);

  edge enter = split_block(before, PREV_INSN(first));
  basic_block after = split_block(enter->dest, last)->dest;
  rtx_code_label *label = block_label(after);
  rtx_insn *skip = sequence_of([&] {
    do_compare_rtx_and_jump(XEXP(test, 0), XEXP(test, 1), GET_CODE(test),
                            unsigned_condition_p(GET_CODE(test)),
                            GET_MODE(XEXP(test, 0)), NULL_RTX, label, nullptr, runs);
  });
  rtx_insn *jump = emit_insn_after_setloc(skip, BB_END(before), INSN_LOCATION(first));
  gcc_assert(any_condjump_p(jump));
  JUMP_LABEL(jump) = label;
  ++LABEL_NUSES(label);
  make_edge(before, after, 0)->probability = runs.invert();
  enter->probability = runs;
  enter->dest->count = enter->count();
  update_br_prob_note(before);
}

} // namespace preplus
