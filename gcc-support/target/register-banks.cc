#include "gcc-support/target/register-banks.h"

#include "gcc-support/target/traits.h"

namespace preplus {

Bank bank_of(machine_mode mode) {
  const bool is_vector = VECTOR_MODE_P(mode);
  return is_vector || FLOAT_MODE_P(mode) ? Bank::floating : Bank::general;
}

BankSize bank_size(Bank bank) {
  const function_abi abi = fndecl_abi(cfun->decl).base_abi();
  BankSize size;
  for (unsigned regno = 0; regno < FIRST_PSEUDO_REGISTER; ++regno) {
    const bool general = TEST_HARD_REG_BIT(reg_class_contents[GENERAL_REGS], regno);
    const bool in_bank = bank == Bank::general
                             ? general
                             : !general && !is_stack_register(regno) &&
                                   targetm.hard_regno_mode_ok(regno, DFmode);
    if (in_bank && !fixed_regs[regno]) {
      ++size.registers;
      size.call_saved += !abi.clobbers_full_reg_p(regno);
    }
  }
  return size;
}

} // namespace preplus
