#include "rtl-passes/late/jumps.h"

#include "gcc-support/cost/cost-model.h"
#include "rtl-passes/late/tail-copies.h"

namespace preplus {

namespace {

constexpr std::size_t max_blocks = 4;
constexpr int max_bytes = 128;
// Less than a whole instruction, since a taken branch often takes the jump's place.
constexpr int saving = plain_cost / 2;

// The blocks that run after a jump, as far as the first branch or return.
struct Tail {
  std::vector<basic_block> blocks;
  int bytes = 0;

  basic_block last() const { return blocks.back(); }
};

std::optional<Tail> tail_after(basic_block jumper) {
  Tail tail;
  for (basic_block bb = single_succ(jumper); tail.blocks.size() < max_blocks;
       bb = single_succ(bb)) {
    if (bb == jumper || bb == EXIT_BLOCK_PTR_FOR_FN(cfun) ||
        BB_PARTITION(bb) != BB_PARTITION(jumper))
      return std::nullopt;
    const std::optional<int> bytes = copyable_bytes(bb);
    if (!bytes || tail.bytes + *bytes > max_bytes)
      return std::nullopt;
    tail.bytes += *bytes;
    tail.blocks.push_back(bb);
    if (ends_in_branch(bb) || returnjump_p(BB_END(bb)))
      return tail;
    if (!single_succ_p(bb) || (JUMP_P(BB_END(bb)) && !simplejump_p(BB_END(bb))))
      return std::nullopt;
  }
  return std::nullopt;
}

// Of BB's two edges, the one that a copy at the end of JUMPER should branch along.
edge edge_to_take(basic_block bb, basic_block jumper) {
  edge first = EDGE_SUCC(bb, 0);
  edge second = EDGE_SUCC(bb, 1);
  if (first->dest == jumper->next_bb || second->dest == jumper->next_bb)
    return first->dest == jumper->next_bb ? second : first;
  return second->probability > first->probability ? second : first;
}

class JumpsPass final : public Pass {
public:
  bool is_wanted() const override { return !targetm.cannot_modify_jumps_p(); }

  void run(PassRun &run) override {
    // The jumps that the pass itself adds are left alone, so that it ends.
    std::vector<basic_block> jumpers;
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      if (simplejump_p(BB_END(bb)) && single_succ_p(bb) && bb->count.initialized_p())
        jumpers.push_back(bb);
    for (basic_block jumper : jumpers)
      if (const char *refusal = try_removing(jumper, run);
          refusal && count_or(jumper->count, 0) >= hot_count())
        run.refuse(BB_END(jumper),
                   [&] { return std::string("a jump stays: ") + refusal; });
    if (run.transformations() != 0)
      delete_unreachable_blocks();
  }

private:
  // Returns why the jump that ends JUMPER cannot go, or null.
  static const char *try_removing(basic_block jumper, PassRun &run) {
    const std::optional<Tail> tail = tail_after(jumper);
    if (!tail)
      return "what it leads to is long, or cannot be copied";
    profile_count saved = jumper->count;
    int bytes = tail->bytes;
    rtx branch = NULL_RTX;
    edge taken = nullptr;
    if (ends_in_branch(tail->last())) {
      taken = edge_to_take(tail->last(), jumper);
      if (BB_PARTITION(taken->dest) == BB_PARTITION(jumper))
        branch = branch_along(taken);
      if (!branch)
        return "the branch that it leads to cannot be redirected";
      if (other_edge(taken)->dest != jumper->next_bb) {
        saved = saved.apply_probability(taken->probability);
        bytes += conditional_jump_bytes;
      }
    }
    const Count gain = saved.initialized_p() ? saved.to_gcov_type() : 0;
    if (!pays(time_cost(gain, saving), size_cost(bytes)))
      return "a copy of what it leads to would not pay for its size";
    if (run.admit(BB_END(jumper), [&] {
          return "removed a jump by copying " + std::to_string(tail->bytes) +
                 " bytes (count " + to_string(gain) + ")";
        }))
      replace_jump(jumper, *tail, branch, taken);
    return nullptr;
  }

  static void replace_jump(basic_block jumper, const Tail &tail, rtx branch,
                           edge taken) {
    rtx_insn *old_jump = BB_END(jumper);
    rtx_insn *model = BB_END(tail.last());
    for (basic_block bb : tail.blocks) {
      copy_body(bb, PREV_INSN(old_jump));
      bb->count -= jumper->count;
    }
    remove_edge(single_succ_edge(jumper));
    if (!branch) {
      rtx_insn *copy = emit_copy_of_insn_after(model, old_jump);
      JUMP_LABEL(copy) = JUMP_LABEL(model);
      maybe_copy_prologue_epilogue_insn(model, copy);
      delete_insn(old_jump);
      make_single_succ_edge(jumper, EXIT_BLOCK_PTR_FOR_FN(cfun),
                            single_succ_edge(tail.last())->flags);
      return;
    }

    rtx_insn *copy =
        emit_branch(branch, model, taken->dest, taken->probability, old_jump);
    delete_insn(old_jump);
    delete_barriers_after(copy);
    make_edge(jumper, taken->dest, 0)->probability = taken->probability;
    edge rest = make_edge(jumper, other_edge(taken)->dest, EDGE_FALLTHRU);
    rest->probability = taken->probability.invert();
    if (rest->dest != jumper->next_bb ||
        BB_PARTITION(rest->dest) != BB_PARTITION(jumper))
      force_nonfallthru(rest);
  }
};

} // namespace

std::unique_ptr<Pass> make_jumps_pass() { return std::make_unique<JumpsPass>(); }

} // namespace preplus
