// An estimate, before allocation, of where registers are short.

#ifndef PREPLUS_RTL_PASSES_COMMON_REGISTER_PRESSURE_H
#define PREPLUS_RTL_PASSES_COMMON_REGISTER_PRESSURE_H

#include "gcc-support/target/register-banks.h"

namespace preplus {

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
