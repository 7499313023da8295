#include "rtl-passes/common/effects.h"

#include "gcc-support/target/traits.h"
#include "rtl-passes/common/spill-slots.h"

namespace preplus {

namespace {

// Whether X, apart from its operands, computes with floating-point values rather
// than just moving their bits.
bool is_float_operation(const_rtx x) {
  switch (GET_CODE(x)) {
  case SUBREG:
  case NEG:
  case ABS:
  case VEC_MERGE:
  case VEC_SELECT:
  case VEC_CONCAT:
  case VEC_DUPLICATE:
  case PARALLEL:
    return false;
  case FIX:
  case UNSIGNED_FIX:
    return true;
  case UNSPEC:
    for (int i = 0; i < XVECLEN(x, 0); ++i)
      if (FLOAT_MODE_P(GET_MODE(XVECEXP(x, 0, i))))
        return true;
    return FLOAT_MODE_P(GET_MODE(x));
  default:
    if (COMPARISON_P(x) || GET_CODE(x) == COMPARE)
      return FLOAT_MODE_P(GET_MODE(XEXP(x, 0)));
    return !OBJECT_P(x) && FLOAT_MODE_P(GET_MODE(x));
  }
}

// Whether X, apart from its operands, is known to be harmless for all their values.
// This lists what is allowed because may_trap_p, which lists what is not, lets
// through division by -1 and most UNSPECs.
bool is_total_operation(const_rtx x) {
  if (is_float_operation(x))
    return GET_CODE(x) != UNSPEC && !flag_trapping_math && !flag_signaling_nans;
  switch (GET_CODE(x)) {
  case DIV:
  case MOD:
  case UDIV:
  case UMOD:
    return CONST_INT_P(XEXP(x, 1)) && XEXP(x, 1) != const0_rtx &&
           XEXP(x, 1) != constm1_rtx;
  case PLUS:
  case MINUS:
  case MULT:
  case NEG:
  case ABS:
  case NOT:
  case AND:
  case IOR:
  case XOR:
  case ASHIFT:
  case ASHIFTRT:
  case LSHIFTRT:
  case ROTATE:
  case ROTATERT:
  case SMIN:
  case SMAX:
  case UMIN:
  case UMAX:
  case SIGN_EXTEND:
  case ZERO_EXTEND:
  case TRUNCATE:
  case SUBREG:
  case SIGN_EXTRACT:
  case ZERO_EXTRACT:
  case BSWAP:
  case POPCOUNT:
  case PARITY:
  case CLZ:
  case CTZ:
  case FFS:
  case VEC_MERGE:
  case VEC_SELECT:
  case VEC_CONCAT:
  case VEC_DUPLICATE:
  case PARALLEL:
  case IF_THEN_ELSE:
  case LO_SUM:
  case REG:
  case MEM:
    return true;
  default:
    return CONSTANT_P(x) || COMPARISON_P(x);
  }
}

// Targets spell the thread pointer as an UNSPEC, as a segment, or as a fixed register.
bool may_read_thread_pointer(const_rtx x) {
  if (MEM_P(x))
    return !ADDR_SPACE_GENERIC_P(MEM_ADDR_SPACE(x));
  if (!REG_P(x) || !HARD_REGISTER_P(x))
    return GET_CODE(x) == UNSPEC;
  return is_thread_register(REGNO(x));
}

bool may_fault(const_rtx mem) {
  if (is_spill_slot(mem))
    return false;
  // may_trap_or_fault_p rightly distrusts MEM_NOTRAP_P, but overlooks the alignment
  // that a vector mode may ask for.
  return may_trap_or_fault_p(mem) ||
         (VECTOR_MODE_P(GET_MODE(mem)) && !CONSTANT_P(XEXP(mem, 0)));
}

// Nonzero if X is a MEM that relies on the `restrict' of an inlined function.  That
// holds within one call of the function, but the alias oracle applies it to any two
// accesses with the same number.  Number 1 is for this function's own parameters.
unsigned inlined_clique(const_rtx x) {
  tree base = MEM_P(x) ? MEM_EXPR(x) : NULL_TREE;
  while (base && handled_component_p(base))
    base = TREE_OPERAND(base, 0);
  const bool indirect =
      base && (TREE_CODE(base) == MEM_REF || TREE_CODE(base) == TARGET_MEM_REF);
  return indirect && MR_DEPENDENCE_CLIQUE(base) > 1 ? MR_DEPENDENCE_CLIQUE(base) : 0;
}

void forget_cliques(rtx x) {
  subrtx_var_iterator::array_type array;
  FOR_EACH_SUBRTX_VAR (iter, array, x, NONCONST)
    if (inlined_clique(*iter) != 0) {
      set_mem_expr(*iter, NULL_TREE);
      clear_mem_offset(*iter);
    }
}

bool is_plain_const_or_pure_call(const rtx_insn *insn) {
  return RTL_CONST_OR_PURE_CALL_P(insn) && !RTL_LOOPING_CONST_OR_PURE_CALL_P(insn) &&
         !insn_could_throw_p(insn);
}

} // namespace

bool is_pure(const_rtx x) {
  if (side_effects_p(x))
    return false;
  // A label may be part of a constant.
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, ALL) {
    const rtx_code code = GET_CODE(*iter);
    if (code == ASM_OPERANDS || code == ASM_INPUT || code == SCRATCH || code == PC ||
        code == LABEL_REF || GET_MODE(*iter) == BLKmode)
      return false;
  }
  return true;
}

Risk speculation_risk(const_rtx x) {
  Risk risk = Risk::none;
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST) {
    if (!is_total_operation(*iter))
      return Risk::value;
    if (MEM_P(*iter)) {
      if (may_fault(*iter))
        risk = Risk::address;
      if (!contains_mem_rtx_p(XEXP(*iter, 0)))
        iter.skip_subrtxes();
      else
        return Risk::value;
    }
  }
  return risk;
}

bool reads_hidden_state(const_rtx x) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST)
    if (may_read_thread_pointer(*iter) ||
        (flag_rounding_math && is_float_operation(*iter)))
      return true;
  return false;
}

bool uses_floating_point(const_rtx x) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, x, NONCONST)
    if (FLOAT_MODE_P(GET_MODE(*iter)))
      return true;
  return false;
}

bool clobbers_all_memory(const rtx_insn *insn) {
  return CALL_P(insn) ? !is_plain_const_or_pure_call(insn)
                      : volatile_insn_p(PATTERN(insn));
}

bool is_barrier(const rtx_insn *insn) {
  if (CALL_P(insn))
    return !is_plain_const_or_pure_call(insn);
  return volatile_refs_p(PATTERN(insn)) || GET_CODE(PATTERN(insn)) == TRAP_IF ||
         insn_could_throw_p(insn);
}

bool is_opaque(const rtx_insn *insn) {
  return RTX_FRAME_RELATED_P(insn) || prologue_epilogue_contains(insn) ||
         volatile_insn_p(PATTERN(insn));
}

HARD_REG_SET registers_written(const rtx_insn *insn) {
  HARD_REG_SET written = {};
  if (CALL_P(insn))
    written = insn_callee_abi(insn).full_and_partial_reg_clobbers() & ~fixed_reg_set;
  df_ref def;
  FOR_EACH_INSN_DEF (def, insn)
    if (HARD_REGISTER_NUM_P(DF_REF_REGNO(def)))
      SET_HARD_REG_BIT(written, DF_REF_REGNO(def));
  return written;
}

HARD_REG_SET registers_written_on_entry(basic_block bb) {
  HARD_REG_SET written = {};
  // The insn that threw need not be a call.
  if (bb_has_eh_pred(bb))
    written = eh_edge_abi.full_and_partial_reg_clobbers() & ~fixed_reg_set;
  df_ref def;
  FOR_EACH_ARTIFICIAL_DEF (def, bb->index)
    SET_HARD_REG_BIT(written, DF_REF_REGNO(def));
  return written;
}

bool may_overwrite(const_rtx store, const_rtx load, Direction motion) {
  if (is_spill_slot(load))
    return may_touch_slot(store, load);
  if (is_spill_slot(store))
    return may_touch_slot(load, store);
  const auto depends = [&](const_rtx mem) {
    // A store may give its bytes a new type, so types protect no load that sinks.
    return motion == Direction::backward ? true_dependence(store, GET_MODE(store), mem)
                                         : anti_dependence(mem, store);
  };
  if (depends(load))
    return true;
  // A load that moves round a loop meets the stores of another call.
  if (inlined_clique(load) == 0 || inlined_clique(load) != inlined_clique(store))
    return false;
  rtx anonymous = shallow_copy_rtx(load);
  set_mem_expr(anonymous, NULL_TREE);
  clear_mem_offset(anonymous);
  return depends(anonymous);
}

void forget_local_facts(rtx x) {
  forget_cliques(x);
  subrtx_var_iterator::array_type array;
  FOR_EACH_SUBRTX_VAR (iter, array, x, NONCONST) {
    rtx part = *iter;
    if (MEM_P(part) && may_fault(part))
      MEM_NOTRAP_P(part) = 0;
    else if (SUBREG_P(part))
      SUBREG_PROMOTED_VAR_P(part) = 0;
  }
}

void forget_inlined_restrict(rtx_insn *first, rtx_insn *last) {
  for (rtx_insn *insn = first; insn != NEXT_INSN(last); insn = NEXT_INSN(insn))
    if (NONDEBUG_INSN_P(insn))
      forget_cliques(PATTERN(insn));
}

} // namespace preplus
