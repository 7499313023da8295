#include "rtl-passes/validate/sabotage.h"

#include "gcc-support/target/traits.h"

namespace preplus::validate {

namespace {

// How far a damage looks from its insn, and how many insns are tried for each kind.
constexpr int reach = 8;
constexpr int tries = 24;

bool is_ordinary(const rtx_insn *insn) {
  if (!insn || !NONJUMP_INSN_P(insn) || RTX_FRAME_RELATED_P(insn) ||
      prologue_epilogue_contains(insn) || insn_could_throw_p(insn) ||
      side_effects_p(PATTERN(insn)) || !single_set(insn) ||
      recog_memoized(const_cast<rtx_insn *>(insn)) < 0 ||
      reg_set_p(stack_pointer_rtx, insn))
    return false;
  // GCC's last passes would stop at a register stack that is out of order.
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, PATTERN(insn), NONCONST)
    if (REG_P(*iter) && HARD_REGISTER_P(*iter) && is_stack_register(REGNO(*iter)))
      return false;
  return true;
}

bool is_load(const rtx_insn *insn) {
  return is_ordinary(insn) && REG_P(SET_DEST(single_set(insn))) &&
         contains_mem_rtx_p(SET_SRC(single_set(insn)));
}

bool mentions_flags(const_rtx x) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST)
    if (REG_P(*iter) && GET_MODE_CLASS(GET_MODE(*iter)) == MODE_CC)
      return true;
  return false;
}

// The nearest ordinary insn before INSN in its block for which TEST holds, or null.
template <typename Test> rtx_insn *find_before(rtx_insn *insn, Test test) {
  for (int i = 0;
       i < reach && (insn = prev_nonnote_nondebug_insn_bb(insn)) && INSN_P(insn); ++i)
    if (is_ordinary(insn) && test(insn))
      return insn;
  return nullptr;
}

void move_before(rtx_insn *insn, rtx_insn *place) {
  emit_insn_before_setloc(copy_insn(PATTERN(insn)), place, INSN_LOCATION(insn));
  delete_insn(insn);
}

// Replaces the first part of INSN for which CHANGE returns something that the target
// accepts.
template <typename Change> bool change_part(rtx_insn *insn, Change change) {
  if (!is_ordinary(insn))
    return false;
  rtx set = single_set(insn);
  for (rtx *top : {&SET_SRC(set), &SET_DEST(set)}) {
    subrtx_ptr_iterator::array_type array;
    FOR_EACH_SUBRTX_PTR (iter, array, top, NONCONST)
      if (rtx other = **iter ? change(**iter) : NULL_RTX;
          other && validate_change(insn, *iter, other, false)) {
        remove_reg_equal_equiv_notes(insn);
        return true;
      }
  }
  return false;
}

bool wrong_register(rtx_insn *insn, bool) {
  return change_part(insn, [&](rtx x) -> rtx {
    if (!REG_P(x) || (HARD_REGISTER_P(x) && fixed_regs[REGNO(x)]))
      return NULL_RTX;
    rtx_insn *other = find_before(insn, [&](rtx_insn *each) {
      const_rtx dest = SET_DEST(single_set(each));
      return REG_P(dest) && GET_MODE(dest) == GET_MODE(x) && REGNO(dest) != REGNO(x) &&
             HARD_REGISTER_P(dest) == bool(reload_completed);
    });
    return other ? SET_DEST(single_set(other)) : NULL_RTX;
  });
}

bool wrong_mode(rtx_insn *insn, bool) {
  const auto other_extension = [](rtx x) {
    const rtx_code code = GET_CODE(x);
    return code != ZERO_EXTEND && code != SIGN_EXTEND
               ? NULL_RTX
               : gen_rtx_fmt_e(code == ZERO_EXTEND ? SIGN_EXTEND : ZERO_EXTEND,
                               GET_MODE(x), XEXP(x, 0));
  };
  if (change_part(insn, other_extension))
    return true;
  // A move of a word that keeps half of it.
  rtx set = is_ordinary(insn) ? single_set(insn) : NULL_RTX;
  if (!set || GET_MODE(SET_SRC(set)) != word_mode ||
      !(REG_P(SET_SRC(set)) || MEM_P(SET_SRC(set))))
    return false;
  rtx half = lowpart_subreg(int_mode_for_size(BITS_PER_WORD / 2, 0).require(),
                            copy_rtx(SET_SRC(set)), word_mode);
  return half && change_part(insn, [&](rtx x) {
           return x == SET_SRC(set) ? gen_rtx_ZERO_EXTEND(word_mode, half) : NULL_RTX;
         });
}

bool wrong_offset(rtx_insn *insn, bool) {
  return change_part(insn, [](rtx x) {
    if (MEM_P(x))
      return replace_equiv_address_nv(
          x, plus_constant(get_address_mode(x), XEXP(x, 0), UNITS_PER_WORD));
    return GET_CODE(x) == PLUS && CONST_INT_P(XEXP(x, 1))
               ? plus_constant(GET_MODE(x), x, 1)
               : NULL_RTX;
  });
}

bool lost_insertion(rtx_insn *insn, bool is_changed) {
  if (!is_changed || !is_ordinary(insn))
    return false;
  delete_insn(insn);
  return true;
}

bool load_over_store(rtx_insn *insn, bool) {
  rtx_insn *store =
      is_load(insn)
          ? find_before(
                insn, [](rtx_insn *each) { return MEM_P(SET_DEST(single_set(each))); })
          : nullptr;
  if (store)
    move_before(insn, store);
  return store;
}

bool load_off_guard(rtx_insn *insn, bool) {
  basic_block bb = BLOCK_FOR_INSN(insn);
  if (!is_load(insn) || mentions_flags(PATTERN(insn)) || !single_pred_p(bb) ||
      single_pred(bb)->index < NUM_FIXED_BLOCKS ||
      !any_condjump_p(BB_END(single_pred(bb))))
    return false;
  move_before(insn, BB_END(single_pred(bb)));
  return true;
}

bool clobbered_flags(rtx_insn *insn, bool) {
  rtx_insn *jump = BB_END(BLOCK_FOR_INSN(insn));
  if (!any_condjump_p(jump) || !is_ordinary(insn) || !mentions_flags(PATTERN(insn)))
    return false;
  // It must pass the comparison.
  rtx_insn *last =
      find_before(jump, [](rtx_insn *each) { return mentions_flags(PATTERN(each)); });
  if (!last || last == insn)
    return false;
  move_before(insn, jump);
  return true;
}

bool inverted_branch(rtx_insn *insn, bool) {
  rtx_insn *jump = BB_END(BLOCK_FOR_INSN(insn));
  if (any_condjump_p(jump) && onlyjump_p(jump) &&
      invert_jump_1(as_a<rtx_jump_insn *>(jump), JUMP_LABEL(jump)))
    return apply_change_group();
  cancel_changes(0);
  return false;
}

struct Damage {
  const char *name;
  // Returns whether it was done.  IS_CHANGED says whether the pass made or edited INSN.
  bool (*apply)(rtx_insn *insn, bool is_changed);
};

constexpr Damage damages[] = {
    {"wrong register", wrong_register},     {"wrong mode", wrong_mode},
    {"wrong offset", wrong_offset},         {"lost insertion", lost_insertion},
    {"load over a store", load_over_store}, {"load off its guard", load_off_guard},
    {"clobbered flags", clobbered_flags},   {"inverted branch", inverted_branch},
};

} // namespace

const char *sabotage(const Snapshot &before, unsigned seed) {
  const auto is_changed = [&](const rtx_insn *insn) {
    return !rtx_equal_p(before.pattern_of(insn), PATTERN(insn));
  };
  // The insns that have changed, those of their blocks, and all.
  std::array<std::vector<rtx_insn *>, 3> circles;
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun) {
    const std::size_t changes = circles[0].size();
    const std::size_t first = circles[2].size();
    rtx_insn *insn;
    FOR_BB_INSNS (bb, insn)
      if (NONDEBUG_INSN_P(insn)) {
        circles[2].push_back(insn);
        if (is_changed(insn))
          circles[0].push_back(insn);
      }
    if (circles[0].size() != changes)
      circles[1].insert(circles[1].end(), circles[2].begin() + first, circles[2].end());
  }

  const auto random = [&](std::size_t limit) {
    return (seed = iterative_hash_hashval_t(seed, limit)) % limit;
  };
  const std::size_t first = random(std::size(damages));
  for (std::size_t i = 0; i < std::size(damages); ++i) {
    const Damage &damage = damages[(first + i) % std::size(damages)];
    for (const std::vector<rtx_insn *> &insns : circles)
      for (int j = 0; j < tries && !insns.empty(); ++j)
        if (rtx_insn *insn = insns[random(insns.size())];
            damage.apply(insn, is_changed(insn)))
          return damage.name;
  }
  return nullptr;
}

} // namespace preplus::validate
