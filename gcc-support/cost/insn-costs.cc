#include "gcc-support/cost/insn-costs.h"

namespace preplus {

namespace {

// Allocation can satisfy any constraint on a register, but cannot change a constant.
bool takes_constants(const operand_alternative *alternative, int operands) {
  for (int op = 0; op < operands; ++op) {
    const char *text = alternative[op].constraint;
    if (CONST_INT_P(recog_data.operand[op]) &&
        asm_operand_ok(recog_data.operand[op],
                       std::string(text, strcspn(text, ",")).c_str(), nullptr) == 0)
      return false;
  }
  return true;
}

bool is_view_of(const_rtx operand, const_rtx reg) {
  return operand == reg || (SUBREG_P(operand) && SUBREG_REG(operand) == reg);
}

} // namespace

bool overwrites_input(rtx_insn *user, const_rtx reg) {
  if (recog_memoized(user) < 0)
    return false;
  const alternative_mask preferred = get_preferred_alternatives(user);
  extract_insn(user);
  preprocess_constraints(user);
  const int operands = static_cast<unsigned char>(recog_data.n_operands);
  for (int op = 0; op < operands; ++op) {
    if (!is_view_of(recog_data.operand[op], reg) ||
        recog_data.operand_type[op] != OP_IN)
      continue;
    bool tied = false;
    bool untied = false;
    const operand_alternative *alternative = recog_op_alt;
    for (int alt = 0; alt < recog_data.n_alternatives; ++alt, alternative += operands)
      if (alternative[op].matches >= 0)
        tied = true;
      else
        untied |= TEST_BIT(preferred, alt) && takes_constants(alternative, operands);
    if (tied && !untied)
      return true;
  }
  return false;
}

int pseudo_insn_cost(rtx_insn *insn) {
  rtx set = single_set(insn);
  const bool is_copy =
      set && (REG_P(SET_SRC(set)) || SUBREG_P(SET_SRC(set))) && REG_P(SET_DEST(set));
  return is_copy ? 0 : operation_cost(insn);
}

int cost_with_copy(rtx_insn *insn) {
  bool copies = false;
  df_ref use;
  FOR_EACH_INSN_USE (use, insn) {
    if (!bitmap_bit_p(DF_LR_OUT(BLOCK_FOR_INSN(insn)), DF_REF_REGNO(use)))
      return pseudo_insn_cost(insn);
    copies |= overwrites_input(insn, DF_REF_REG(use));
  }
  return pseudo_insn_cost(insn) + (copies ? plain_cost : 0);
}

} // namespace preplus
