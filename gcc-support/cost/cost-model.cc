#include "gcc-support/cost/cost-model.h"

#include "gcc-support/target/block-schedule.h"
#include "gcc-support/base/settings.h"

namespace preplus {

namespace {

// A byte of code must save this many instructions for each unit of hot_count.
constexpr int instructions_per_byte = 8;
constexpr int margin_divisor = 8;
// Other work hides all but this part of a latency.
constexpr int latency_divisor = 4;
constexpr int jump_bytes = 5;

} // namespace

Count hot_count() {
  if (settings().stress || !profile_info)
    return 1;
  // GCC's threshold is a fixed part of the largest count, except at link time.  There
  // it is the least count of the blocks that take 99% of the time, which is far higher.
  constexpr int link_time_excess = 32;
  return std::max<gcov_type>(get_hot_bb_threshold() / (in_lto_p ? link_time_excess : 1),
                             1);
}

bool is_optimised_for_speed() {
  return settings().stress || optimize_function_for_speed_p(cfun);
}

bool is_hot_function() {
  return settings().stress || count_or(cfun->cfg->count_max, 0) >= hot_count();
}

bool pays(Weight gain, Weight cost) { return settings().stress || gain > cost; }

int estimated(int cost) { return settings().stress ? plain_cost : cost; }

Weight deterrent(Weight cost) { return settings().stress ? 0 : cost; }

int operation_cost(OpClass kind) {
  const int latency = static_cast<int>(unit_table()[kind].latency);
  return plain_cost + (latency - 1) * plain_cost / latency_divisor;
}

int operation_cost(const rtx_insn *insn) {
  return operation_cost(operation_class(insn));
}

Weight new_time_cost(Count count, int cost) {
  const Weight price = time_cost(count, cost);
  return price + deterrent(price / margin_divisor);
}

Weight size_cost(int bytes) {
  return deterrent(time_cost(hot_count()) * instructions_per_byte * bytes);
}

Weight jump_cost(Count count) {
  return deterrent(size_cost(jump_bytes) + time_cost(count, taken_jump_cost));
}

Weight split_cost(edge e, Count count) {
  return EDGE_CRITICAL_P(e) ? jump_cost(count) : 0;
}

} // namespace preplus
