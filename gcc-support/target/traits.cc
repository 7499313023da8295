#include "gcc-support/target/traits.h"

namespace preplus {

namespace {

// Wider vectors bring state of their own, such as x86's dirty upper halves.
constexpr unsigned widest_plain_bytes = 16;

#if defined(TARGET_80387)

constexpr reg_class plain_classes[] = {GENERAL_REGS, ALL_SSE_REGS};

bool names_mmx_register(const gasm *assembly) {
  const auto asks_for_one = [](tree operand) {
    return strchr(TREE_STRING_POINTER(TREE_VALUE(TREE_PURPOSE(operand))), 'y');
  };
  for (unsigned i = 0; i < gimple_asm_ninputs(assembly); ++i)
    if (asks_for_one(gimple_asm_input_op(assembly, i)))
      return true;
  for (unsigned i = 0; i < gimple_asm_noutputs(assembly); ++i)
    if (asks_for_one(gimple_asm_output_op(assembly, i)))
      return true;
  for (unsigned i = 0; i < gimple_asm_nclobbers(assembly); ++i) {
    tree name = TREE_VALUE(gimple_asm_clobber_op(assembly, i));
    if (MMX_REGNO_P(decode_reg_name(TREE_STRING_POINTER(name))))
      return true;
  }
  return strstr(gimple_asm_string(assembly), "emms") ||
         strstr(gimple_asm_string(assembly), "%mm");
}

// In 64-bit code, SSE registers hold such vectors.
bool needs_mmx_register(tree operand) {
  return operand && TREE_TYPE(operand) && VECTOR_TYPE_P(TREE_TYPE(operand)) &&
         VECTOR_MODE_P(TYPE_MODE(TREE_TYPE(operand))) &&
         int_size_in_bytes(TREE_TYPE(operand)) == 8 &&
         (!TARGET_MMX_WITH_SSE || TARGET_3DNOW);
}

#elif defined(GCC_AARCH64_H)
constexpr reg_class plain_classes[] = {GENERAL_REGS, FP_REGS};
#elif defined(AR_PFS_REGNUM)
constexpr reg_class plain_classes[] = {GR_REGS, FR_REGS, PR_REGS, BR_REGS};
#else
constexpr reg_class plain_classes[] = {GENERAL_REGS};
#endif

} // namespace

bool is_plain_mode(machine_mode mode) {
  return known_le(GET_MODE_SIZE(mode), widest_plain_bytes);
}

bool is_plain_register(const_rtx reg) {
  return REGNO(reg) == STACK_POINTER_REGNUM ||
         std::any_of(std::begin(plain_classes), std::end(plain_classes),
                     [&](reg_class kind) {
                       return in_hard_reg_set_p(reg_class_contents[kind], GET_MODE(reg),
                                                REGNO(reg));
                     });
}

bool is_thread_register([[maybe_unused]] unsigned regno) {
#if defined(TARGET_80387) || defined(GCC_AARCH64_H)
  return false;
#elif defined(AR_PFS_REGNUM)
  return regno == GR_REG(13);
#else
  return fixed_regs[regno] && regno != STACK_POINTER_REGNUM &&
         regno != FRAME_POINTER_REGNUM && regno != ARG_POINTER_REGNUM;
#endif
}

bool may_use_overlaid_registers([[maybe_unused]] gimple *stmt) {
#ifdef TARGET_80387
  if (const auto *assembly = dyn_cast<gasm *>(stmt))
    return names_mmx_register(assembly);
  if (!TARGET_MMX)
    return false;
  if (gimple_call_builtin_p(stmt, BUILT_IN_MD) &&
      strstr(IDENTIFIER_POINTER(DECL_NAME(gimple_call_fndecl(stmt))), "emms"))
    return true;
  for (unsigned i = 0; i < gimple_num_ops(stmt); ++i)
    if (needs_mmx_register(gimple_op(stmt, i)))
      return true;
#endif
  return false;
}

} // namespace preplus
