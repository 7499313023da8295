#include "gcc-support/cost/code-cost.h"

#include "gcc-support/target/bundles.h"
#include "gcc-support/cost/cost-model.h"

namespace preplus {

namespace {

// What these cost beyond a plain instruction.
constexpr int taken_branch_surcharge = plain_cost / 2;
// For each time that a branch goes its less likely way, where it may be mispredicted.
constexpr int surprise_surcharge = 2 * plain_cost;

// Lengths are least lengths, and leave out alignment and unwind tables.
constexpr int size_weight = 2;

bool does_unseen_work(const rtx_insn *insn) {
  subrtx_iterator::array_type array;
  FOR_EACH_SUBRTX (iter, array, PATTERN(insn), NONCONST)
    if (GET_CODE(*iter) == SET && GET_MODE(SET_DEST(*iter)) == BLKmode)
      return true;
  return CALL_P(insn);
}

Weight surprise_cost(basic_block bb) {
  if (EDGE_COUNT(bb->succs) != 2)
    return 0;
  return time_cost(std::min(count_or(EDGE_SUCC(bb, 0)->count(), 0),
                            count_or(EDGE_SUCC(bb, 1)->count(), 0)),
                   surprise_surcharge);
}

} // namespace

int bytes_of(rtx_insn *insn) {
  if (!NONDEBUG_INSN_P(insn))
    return 0;
  if (HAVE_ATTR_length)
    return get_attr_min_length(insn);
  const rtx_code code = GET_CODE(PATTERN(insn));
  return code == USE || code == CLOBBER ? 0 : insn_bytes;
}

CodeCost measure_code() {
  CodeCost total;
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun) {
    const Count count = count_or(bb->count, 0);
    rtx_insn *insn;
    FOR_BB_INSNS (bb, insn) {
      const int bytes = bytes_of(insn);
      if (bytes == 0)
        continue;
      total.instructions += count;
      if (does_unseen_work(insn))
        total.opaque += count;
      total.price +=
          time_cost(count, operation_cost(insn)) + size_cost(bytes) * size_weight;
    }
    edge e;
    edge_iterator iter;
    FOR_EACH_EDGE (e, iter, bb->succs)
      if (!(e->flags & EDGE_FALLTHRU))
        total.price += time_cost(count_or(e->count(), 0), taken_branch_surcharge);
    if (any_condjump_p(BB_END(bb)))
      total.price += surprise_cost(bb);
  }
  return total;
}

CodeCost measure_final_code() {
  CodeCost total = measure_code();
  if (!has_bundles)
    return total;
  const BundleCost bundles = measure_bundles();
  total.instructions = bundles.instructions;
  total.cycles = bundles.issue_cycles;
  total.price = (bundles.issue_cycles + bundles.stall_cycles) * cycle_cost +
                size_cost(bundles.bytes);
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun)
    total.price += surprise_cost(bb);
  return total;
}

} // namespace preplus
