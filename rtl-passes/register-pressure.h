// An estimate, before allocation, of where registers are short.

#ifndef PREPLUS_RTL_PASSES_REGISTER_PRESSURE_H
#define PREPLUS_RTL_PASSES_REGISTER_PRESSURE_H

#include "gcc-support/gcc-compat.h"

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

// The most registers of a bank that are live in one block: anywhere, and across a call.
struct Pressure {
  int peak = 0;
  std::optional<int> across_call;
};

class RegisterPressure {
public:
  // Requires up-to-date liveness.
  RegisterPressure();

  Pressure &at(int block, Bank bank) { return blocks_[block][std::size_t(bank)]; }
  const Pressure &at(int block, Bank bank) const {
    return blocks_[block][std::size_t(bank)];
  }

private:
  std::vector<std::array<Pressure, 2>> blocks_;
};

} // namespace preplus

#endif
