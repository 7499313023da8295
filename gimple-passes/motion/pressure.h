// What it costs to keep one more SSA name in a register.

#ifndef PREPLUS_GIMPLE_PASSES_MOTION_PRESSURE_H
#define PREPLUS_GIMPLE_PASSES_MOTION_PRESSURE_H

#include "gcc-support/profile/function-graph.h"
#include "gcc-support/target/register-banks.h"

namespace preplus {

// Where registers are short, the allocator evicts the name that is read least for the
// time that it lives.  A newcomer is charged that name's reloads, block by block.
//
// This is a snapshot.  It knows of later changes only through `occupy'.
class NamePressure {
public:
  explicit NamePressure(const FunctionGraph &graph);

  bool is_live_into(basic_block bb, tree name) const;

  // Of one more value of TYPE living through BB.
  Weight price(basic_block bb, tree type);
  void occupy(basic_block bb, tree type);

private:
  // The names of one bank in one block.  Densities are in descending order.
  struct Contest {
    std::vector<float> entering;
    std::vector<float> crossing_calls;
    // The most registers that the block needs beyond those that enter it.
    int surplus = 0;
    int newcomers = 0;
    bool has_call = false;
  };

  void trace(tree name);
  Contest &contest(basic_block bb, Bank bank);
  Contest measure(basic_block bb, Bank bank) const;

  const FunctionGraph &graph_;
  // Per block, the versions of names, in ascending order.
  std::vector<std::vector<unsigned>> live_in_;
  std::vector<std::vector<unsigned>> live_out_;
  // Per name: its reads and writes for each time that a block of its life runs.
  std::vector<float> density_;
  std::vector<Bank> bank_;
  std::array<BankSize, 2> sizes_;
  std::map<std::pair<int, Bank>, Contest> contests_;
};

} // namespace preplus

#endif
