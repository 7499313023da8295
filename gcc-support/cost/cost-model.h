// The one cost model.  It has one currency for time and size, so that a cut can trade
// them, and takes the cost of an operation from the unit table.  Three files apply it,
// at three levels of detail: gimple-costs.h, insn-costs.h for RTL with pseudos, and
// code-cost.h for final code.
//
// The unit is that of GCC's costs: one plain instruction, run once, is worth
// COSTS_N_INSNS(1).
//
// `stress' acts here and in the profile, so that no pass need know of it: everything is
// hot, size is free, and whatever is safe pays.

#ifndef PREPLUS_GCC_SUPPORT_COST_COST_MODEL_H
#define PREPLUS_GCC_SUPPORT_COST_COST_MODEL_H

#include "gcc-support/profile/function-graph.h"
#include "core/machines/unit-table.h"

namespace preplus {

constexpr int plain_cost = COSTS_N_INSNS(1);
// A taken jump occupies the front end for longer than a plain instruction.
constexpr int taken_jump_cost = plain_cost * 3 / 2;
// A cycle of a machine that issues in order, which on average issues this much.
constexpr int cycle_cost = 2 * plain_cost;

// The size of a typical instruction.
constexpr int insn_bytes = 4;

// The least count that matters to the program as a whole.  It is at least 1.
Count hot_count();

// Whether the current function is optimised for speed; and whether it has a hot block.
bool is_optimised_for_speed();
bool is_hot_function();

// The last test of profit: whether a change that saves GAIN is worth COST.
bool pays(Weight gain, Weight cost);

// COST, which a pass has worked out for one operation.
int estimated(int cost);

// COST, which only stands in the way of a change: a spill, a copy, a margin.
Weight deterrent(Weight cost);

// Of running something that costs COST, COUNT times.
inline Weight time_cost(Count count, int cost = plain_cost) {
  return Weight{count} * cost;
}

// The cost of an operation: its slot, and the part of its latency that shows.
int operation_cost(OpClass kind);
int operation_cost(const rtx_insn *insn);

// As time_cost, for a place that does not run it yet.  The margin covers the
// difference between the training run and the next.
Weight new_time_cost(Count count, int cost = plain_cost);

Weight size_cost(int bytes);

// Of a new jump that runs COUNT times.
Weight jump_cost(Count count);

// Of the jump that an insertion on E needs, if it needs one.
Weight split_cost(edge e, Count count);

} // namespace preplus

#endif
