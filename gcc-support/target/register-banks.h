// The target's registers, as the estimates of pressure see them.

#ifndef PREPLUS_GCC_SUPPORT_TARGET_REGISTER_BANKS_H
#define PREPLUS_GCC_SUPPORT_TARGET_REGISTER_BANKS_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// Floating-point and vector values are taken to share one bank of registers.
enum class Bank { general, floating };

Bank bank_of(machine_mode mode);

// How many registers of a bank the allocator has, and how many of those a call keeps.
struct BankSize {
  int registers = 0;
  int call_saved = 0;
};
BankSize bank_size(Bank bank);

} // namespace preplus

#endif
