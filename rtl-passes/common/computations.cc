#include "rtl-passes/common/computations.h"

#include "rtl-passes/common/effects.h"
#include "rtl-passes/common/interference.h"

namespace preplus {

namespace {

bool has_real_use(const_rtx reg) {
  for (df_ref use = DF_REG_USE_CHAIN(REGNO(reg)); use; use = DF_REF_NEXT_REG(use))
    if (DF_REF_IS_ARTIFICIAL(use) || !DEBUG_INSN_P(DF_REF_INSN(use)))
      return true;
  return DF_REG_EQ_USE_COUNT(REGNO(reg)) != 0;
}

// Whether EDGE carries a value in a register that an insertion might need for
// itself, such as an argument or a call's result.
bool carries_scarce_register(edge e) {
  unsigned regno;
  bitmap_iterator iter;
  EXECUTE_IF_SET_IN_BITMAP (DF_LR_IN(e->dest), 0, regno, iter) {
    if (!HARD_REGISTER_NUM_P(regno))
      break;
    if (!fixed_regs[regno] &&
        !bitmap_bit_p(&df->regular_block_artificial_uses, regno) &&
        targetm.class_likely_spilled_p(REGNO_REG_CLASS(regno)))
      return true;
  }
  return false;
}

} // namespace

rtx sole_result(const rtx_insn *insn) {
  rtx pattern = PATTERN(insn);
  if (GET_CODE(pattern) != PARALLEL)
    return GET_CODE(pattern) == SET ? pattern : NULL_RTX;
  rtx result = NULL_RTX;
  for (int i = 0; i < XVECLEN(pattern, 0); ++i) {
    rtx part = XVECEXP(pattern, 0, i);
    if (GET_CODE(part) == CLOBBER &&
        (REG_P(XEXP(part, 0)) || GET_CODE(XEXP(part, 0)) == SCRATCH))
      continue;
    if (GET_CODE(part) != SET || !is_pseudo(SET_DEST(part)))
      return NULL_RTX;
    if (!has_real_use(SET_DEST(part)) && is_pure(SET_SRC(part)))
      continue;
    if (result)
      return NULL_RTX;
    result = part;
  }
  return result;
}

bool has_movable_operands(const_rtx x) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST) {
    const_rtx part = *iter;
    if (MEM_P(part) &&
        (!flag_gcse_lm || (flag_float_store && FLOAT_MODE_P(GET_MODE(part)))))
      return false;
    if (REG_P(part) && HARD_REGISTER_P(part) && part != frame_pointer_rtx &&
        part != arg_pointer_rtx && part != pic_offset_table_rtx)
      return false;
  }
  return true;
}

// It is built from the whole pattern, since most x86 arithmetic exists only with a
// clobber of the flags.
rtx copy_computation(const rtx_insn *insn, const_rtx set, rtx result) {
  rtx original = PATTERN(insn);
  rtx pattern = copy_insn(original);
  forget_local_facts(pattern);
  const bool parallel = GET_CODE(pattern) == PARALLEL;
  const int parts = parallel ? XVECLEN(pattern, 0) : 1;
  for (int i = 0; i < parts; ++i) {
    rtx &dest = XEXP(parallel ? XVECEXP(pattern, 0, i) : pattern, 0);
    const bool is_result = (parallel ? XVECEXP(original, 0, i) : original) == set;
    if (is_pseudo(dest))
      dest = is_result ? result : gen_reg_rtx(GET_MODE(dest));
  }
  return pattern;
}

void bar_unfit_edges(const FunctionGraph &graph, Problem &problem,
                     const Models &model) {
  // The registers that each writes besides its result.
  RegisterIndex clobbering(problem.num_exprs());
  for (ExprId expr = 0; expr < problem.num_exprs(); ++expr)
    if (rtx pattern = PATTERN(model(expr)); GET_CODE(pattern) == PARALLEL)
      for (int i = 0; i < XVECLEN(pattern, 0); ++i)
        if (rtx part = XVECEXP(pattern, 0, i);
            GET_CODE(part) == CLOBBER && !is_pseudo(XEXP(part, 0)))
          clobbering.add(part, expr);

  for (EdgeId id = 0; id < graph.flow().num_edges(); ++id) {
    edge e = graph.gcc_edge(id);
    if ((e->flags & EDGE_COMPLEX) || e->dest == EXIT_BLOCK_PTR_FOR_FN(cfun) ||
        (!reload_completed && carries_scarce_register(e))) {
      problem.barred.fill_row(id, true);
      continue;
    }
    unsigned regno;
    hard_reg_set_iterator iter;
    EXECUTE_IF_SET_IN_HARD_REG_SET (clobbering.hard_registers(), 0, regno, iter)
      if (bitmap_bit_p(DF_LR_IN(e->dest), regno))
        clobbering.visit(regno, AddToRow{problem.barred, id});
  }
}

} // namespace preplus
