#include "gcc-support/target/traits.h"

namespace preplus {

namespace {

// Wider vectors bring state of their own, such as x86's dirty upper halves.
constexpr unsigned widest_plain_bytes = 16;

#if defined(PREPLUS_X86)

constexpr char table_name[] = "x86-64";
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

#elif defined(PREPLUS_AARCH64)
constexpr char table_name[] = "aarch64";
constexpr reg_class plain_classes[] = {GENERAL_REGS, FP_REGS};
#elif defined(PREPLUS_IA64)
constexpr char table_name[] = "itanium2";
constexpr reg_class plain_classes[] = {GR_REGS, FR_REGS, PR_REGS, BR_REGS};
#else
constexpr char table_name[] = "vliw";
constexpr reg_class plain_classes[] = {GENERAL_REGS};
#endif

} // namespace

const char *unit_table_name() { return table_name; }

// Where all arithmetic is on whole words, it clears no upper half.
// Elsewhere than on x86, the entries may be relative to a label that the jump defines.
// With -mcet-switch, each handler would get a landing pad for each jump.
bool jumps_can_share_a_table() {
#ifdef PREPLUS_X86
  return !flag_cet_switch || !(flag_cf_protection & CF_BRANCH);
#else
  return false;
#endif
}

bool half_words_extend_by_zeros() {
  return !WORD_REGISTER_OPERATIONS && BITS_PER_WORD == 64;
}

bool is_stack_register([[maybe_unused]] unsigned regno) {
#ifdef STACK_REGS
  return IN_RANGE(regno, FIRST_STACK_REG, LAST_STACK_REG);
#else
  return false;
#endif
}

bool may_rename_register([[maybe_unused]] unsigned from, unsigned to) {
#ifdef HARD_REGNO_RENAME_OK
  if (!HARD_REGNO_RENAME_OK(from, to))
    return false;
#endif
  return targetm.hard_regno_scratch_ok(to);
}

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

bool has_hidden_effect([[maybe_unused]] const_rtx reg) {
#ifdef PREPLUS_X86
  const unsigned regno = REGNO(reg);
  return STACK_REGNO_P(regno) || MMX_REGNO_P(regno) ||
         (SSE_REGNO_P(regno) && maybe_gt(GET_MODE_SIZE(GET_MODE(reg)), 16));
#else
  return false;
#endif
}

bool is_link_register([[maybe_unused]] unsigned regno) {
#if defined(PREPLUS_X86)
  return false;
#elif defined(INCOMING_RETURN_ADDR_RTX)
  const_rtx address = INCOMING_RETURN_ADDR_RTX;
  return REG_P(address) && REGNO(address) == regno;
#else
  return false;
#endif
}

bool is_thread_register([[maybe_unused]] unsigned regno) {
#if defined(PREPLUS_X86) || defined(PREPLUS_AARCH64)
  return false;
#elif defined(PREPLUS_IA64)
  return regno == GR_REG(13);
#else
  return fixed_regs[regno] && regno != STACK_POINTER_REGNUM &&
         regno != FRAME_POINTER_REGNUM && regno != ARG_POINTER_REGNUM;
#endif
}

bool names_thread_register(const char *assembly) {
  const auto is_named = [&](const char *name) { return strcasestr(assembly, name); };
  return is_named("fs:") || is_named("gs:") || is_named("tpidr");
}

bool has_direct_thread_access([[maybe_unused]] tree variable) {
#ifdef PREPLUS_X86
  const machine_mode mode = DECL_MODE(variable);
  return TARGET_TLS_DIRECT_SEG_REFS && !TARGET_X32 &&
         DECL_TLS_MODEL(variable) == TLS_MODEL_LOCAL_EXEC && SCALAR_INT_MODE_P(mode) &&
         is_gimple_reg_type(TREE_TYPE(variable)) &&
         known_le(GET_MODE_SIZE(mode), UNITS_PER_WORD);
#else
  return false;
#endif
}

bool may_use_overlaid_registers([[maybe_unused]] gimple *stmt) {
#ifdef PREPLUS_X86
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
