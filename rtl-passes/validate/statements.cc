#include "rtl-passes/validate/statements.h"

namespace preplus::validate {

using proof::Action;

namespace {

// The low bits of REGNO that a call under ABI keeps, though it does not keep all.
unsigned bits_kept(const function_abi &abi, unsigned regno) {
  unsigned kept = 0;
  for (int i = 0; i < NUM_MACHINE_MODES; ++i)
    if (const auto mode = static_cast<machine_mode>(i);
        bits_of(mode) > kept && targetm.hard_regno_mode_ok(regno, mode) &&
        hard_regno_nregs(regno, mode) == 1 && !abi.clobbers_reg_p(mode, regno))
      kept = bits_of(mode);
  return kept;
}

bool is_jump_target(const_rtx x) {
  return GET_CODE(x) == LABEL_REF || x == pc_rtx || ANY_RETURN_P(x);
}

} // namespace

std::pair<TermId, bool> without_negation(const proof::Terms &terms, TermId choice) {
  bool is_negated = false;
  for (proof::Term test = terms[choice]; test.width == 1 && test.op == Op::bit_xor &&
                                         terms.is_number(test.operands[1], 1);
       test = terms[choice]) {
    choice = test.operands[0];
    is_negated = !is_negated;
  }
  return {choice, is_negated};
}

// The successors of a block have a label, or a return, before the fall-through.
void Statements::translate_jump(const_rtx target) {
  if (GET_CODE(target) == LABEL_REF)
    return;
  if (GET_CODE(target) == IF_THEN_ELSE && is_jump_target(XEXP(target, 1)) &&
      is_jump_target(XEXP(target, 2))) {
    choice_ = expressions_.condition(XEXP(target, 0));
    if (XEXP(target, 1) == pc_rtx)
      choice_ = terms_.complement(choice_);
    return;
  }
  choice_ =
      expressions_.opaque(PC, 0, token_bits, {expressions_.value(target, VOIDmode)});
}

void Statements::translate(const_rtx pattern) {
  SideEffects &side_effects = expressions_.side_effects();
  switch (GET_CODE(pattern)) {
  case PARALLEL:
    // What it uses may bear on any of its results.
    for (const bool uses : {true, false})
      for (int i = 0; i < XVECLEN(pattern, 0); ++i)
        if (const_rtx part = XVECEXP(pattern, 0, i); (GET_CODE(part) == USE) == uses)
          translate(part);
    return;
  case COND_EXEC: {
    const TermId test = expressions_.condition(COND_EXEC_TEST(pattern));
    guard_ = guard_ == no_id ? test : terms_.binary(Op::bit_and, guard_, test);
    return translate(COND_EXEC_CODE(pattern));
  }
  case SET: {
    const_rtx dest = SET_DEST(pattern);
    if (dest == pc_rtx)
      return translate_jump(SET_SRC(pattern));
    const machine_mode mode =
        GET_MODE(GET_CODE(dest) == STRICT_LOW_PART ? XEXP(dest, 0) : dest);
    TermId value = expressions_.value(SET_SRC(pattern), mode);
    const unsigned bits = bits_of(mode) != 0 ? bits_of(mode) : terms_.width(value);
    if (!uses_.empty() || terms_.width(value) != bits)
      value = expressions_.opaque(
          USE, 0, bits, {value, expressions_.opaque(USE, 1, token_bits, uses_)});
    return expressions_.assign(dest, value);
  }
  case CLOBBER:
    return expressions_.assign(XEXP(pattern, 0), no_id);
  case USE:
    return uses_.push_back(expressions_.value(XEXP(pattern, 0), VOIDmode));
  case RETURN:
  case SIMPLE_RETURN:
    return translate_jump(pattern);
  case PREFETCH:
    if (side_effects_p(pattern))
      side_effects.observed.push_back(expressions_.value(pattern, VOIDmode));
    return;
  case ASM_INPUT:
    side_effects.flags |=
        Action::writes_any_memory | Action::changes_hidden_state | Action::is_barrier;
    [[fallthrough]];
  default:
    side_effects.observed.push_back(expressions_.value(pattern, VOIDmode));
  }
}

// Of the registers that no insn mentions, nothing need be said.
void Statements::clobber(const function_abi &abi) {
  std::vector<Action> &actions = expressions_.side_effects().actions;
  HARD_REG_SET lost = abi.full_and_partial_reg_clobbers() & locations_.mentioned();
  for (const Action &action : actions)
    if (const unsigned regno = action.kind == Action::assign
                                   ? locations_.register_of(action.subject)
                                   : INVALID_REGNUM;
        HARD_REGISTER_NUM_P(regno))
      CLEAR_HARD_REG_BIT(lost, regno);
  unsigned regno;
  hard_reg_set_iterator iter;
  EXECUTE_IF_SET_IN_HARD_REG_SET (lost, 0, regno, iter) {
    if (global_regs[regno])
      continue;
    const VariableId variable = locations_.variable_for(regno);
    const unsigned kept = abi.clobbers_full_reg_p(regno) ? 0 : bits_kept(abi, regno);
    if (kept == 0) {
      expressions_.assign(variable, locations_.undefined(variable));
    } else {
      const TermId low = terms_.extract(locations_.contents(variable), 0, kept);
      expressions_.assign(variable, locations_.padded(variable, low));
      actions.back().flags = Action::is_passive;
    }
  }
}

void Statements::translate_call(const CapturedInsn &call) {
  SideEffects &side_effects = expressions_.side_effects();
  const bool is_harmless = RTL_CONST_OR_PURE_CALL_P(call.insn) &&
                           !RTL_LOOPING_CONST_OR_PURE_CALL_P(call.insn) &&
                           !call.may_throw;
  side_effects.flags |=
      Action::changes_hidden_state |
      (is_harmless ? 0 : Action::writes_any_memory | Action::is_barrier);
  side_effects.observed.push_back(expressions_.value(stack_pointer_rtx, VOIDmode));
  for (const_rtx link = call.usage; link; link = XEXP(link, 1)) {
    const_rtx usage = XEXP(link, 0);
    const_rtx what = XEXP(usage, 0);
    // Arguments in memory are part of the state, so their address is all that is left.
    if (GET_CODE(usage) == USE)
      side_effects.observed.push_back(
          expressions_.value(MEM_P(what) ? XEXP(what, 0) : what, VOIDmode));
    else if (GET_CODE(usage) == CLOBBER &&
             (MEM_P(what) || !reg_set_p(what, call.pattern)))
      translate(usage);
  }
  unsigned regno;
  hard_reg_set_iterator iter;
  EXECUTE_IF_SET_IN_HARD_REG_SET (locations_.mentioned(), 0, regno, iter)
    if (global_regs[regno] && regno != STACK_POINTER_REGNUM) {
      const VariableId variable = locations_.variable_for(regno);
      const TermId old = locations_.contents(variable);
      expressions_.assign(variable, expressions_.observe(old, terms_.width(old), 0));
    }
  clobber(insn_callee_abi(call.insn));
}

void Statements::predicate(Action &action) const {
  const auto unless_skipped = [&](TermId otherwise) {
    return terms_.make(Op::select, terms_.width(action.value), 0, guard_, action.value,
                       otherwise);
  };
  if (action.kind == Action::assign) {
    action.value = unless_skipped(locations_.contents(action.subject));
    action.flags |= Action::is_passive;
  } else if (action.kind == Action::store) {
    action.value =
        expressions_.opaque(COND_EXEC, 0, token_bits, {guard_, action.value});
    action.flags |= Action::is_inexact;
  } else {
    action.value = unless_skipped(terms_.number(terms_.width(action.value), 0));
  }
}

// Traps come first, as part of what leads up to the effects.
void Statements::finish(std::vector<Action> &actions) {
  SideEffects &side_effects = expressions_.side_effects();
  const std::size_t first = actions.size();
  for (Action &action : side_effects.actions) {
    if (guard_ != no_id)
      predicate(action);
    if (action.kind == Action::trap || action.kind == Action::witness)
      actions.push_back(action);
    if (side_effects.is_visible && action.kind != Action::store &&
        !terms_.has(action.value, proof::Term::has_result) &&
        !terms_.is_undefined(action.value) && !(action.flags & Action::is_passive))
      side_effects.observed.push_back(action.value);
  }
  if (side_effects.is_visible || !side_effects.observed.empty()) {
    std::vector<TermId> &seen = side_effects.observed;
    seen.insert(seen.end(), uses_.begin(), uses_.end());
    if (guard_ != no_id)
      seen.push_back(guard_);
    actions.push_back({Action::effect, side_effects.flags, false, 0,
                       expressions_.opaque(INSN, 0, token_bits, seen)});
  }
  for (const Action::Kind kind : {Action::store, Action::assign})
    for (const Action &action : side_effects.actions)
      if (action.kind == kind)
        actions.push_back(action);
  if (actions.size() != first)
    actions.back().ends_statement = true;
  guard_ = no_id;
  uses_.clear();
}

TermId Statements::add_insn(const CapturedInsn &insn, TermId guard,
                            std::vector<Action> &actions) {
  expressions_.start(insn.insn);
  SideEffects &side_effects = expressions_.side_effects();
  guard_ = guard;
  choice_ = no_id;
  translate(insn.pattern);
  if (CALL_P(insn.insn)) {
    translate_call(insn);
  } else if (insn.may_throw) {
    side_effects.is_visible = true;
    side_effects.flags |= Action::is_barrier;
  }
  // Such a marker keeps a value for code that the RTL does not show.
  if (const_rtx x = insn.pattern; GET_CODE(x) == USE && REG_P(XEXP(x, 0)))
    side_effects.is_visible |= HARD_REGISTER_P(XEXP(x, 0));
  // The choice is read at the block's end, so it must be kept from the jump's own
  // writes.
  const bool writes =
      std::any_of(side_effects.actions.begin(), side_effects.actions.end(),
                  [](const Action &a) { return a.kind == Action::assign; });
  if (choice_ != no_id && writes) {
    const VariableId kept = locations_.scratch(terms_.width(choice_));
    const auto [test, is_negated] = without_negation(terms_, choice_);
    expressions_.assign(kept, test);
    choice_ = is_negated ? terms_.complement(locations_.contents(kept))
                         : locations_.contents(kept);
  }
  finish(actions);
  return choice_;
}

void Statements::add_landing(std::vector<Action> &actions) {
  expressions_.start(nullptr);
  for (unsigned i = 0; EH_RETURN_DATA_REGNO(i) != INVALID_REGNUM; ++i) {
    const VariableId variable = locations_.variable_for(EH_RETURN_DATA_REGNO(i));
    const unsigned bits = terms_.width(locations_.contents(variable));
    expressions_.assign(variable,
                        expressions_.observe(terms_.number(token_bits, i), bits, 0));
  }
  clobber(eh_edge_abi);
  finish(actions);
}

void Statements::add_exit(const HARD_REG_SET &registers, std::vector<Action> &actions) {
  expressions_.start(nullptr);
  const HARD_REG_SET seen = registers & locations_.mentioned();
  unsigned regno;
  hard_reg_set_iterator iter;
  EXECUTE_IF_SET_IN_HARD_REG_SET (seen, 0, regno, iter)
    uses_.push_back(locations_.contents(locations_.variable_for(regno)));
  expressions_.side_effects().is_visible = true;
  expressions_.side_effects().flags = Action::is_barrier;
  finish(actions);
}

} // namespace preplus::validate
