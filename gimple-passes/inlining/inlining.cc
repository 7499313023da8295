#include "gimple-passes/inlining/inlining.h"

#include "gcc-support/cost/cost-model.h"
#include "gcc-support/pass/call-graph.h"
#include "gimple-passes/inlining/late-warnings.h"
#include "gimple-passes/inlining/obstacles.h"

namespace preplus {

namespace {

// The call and the return, the arguments, and the saves and restores on both sides.
constexpr int call_cost = 2 * taken_jump_cost + 9 * plain_cost;
// In GCC's units of time.  Beside a longer run the call is nothing, and the callee's
// loops would have to share their registers with the caller.
constexpr int max_callee_time = 200;
// In GCC's units of size, which are about an instruction.
constexpr int max_growth_per_call = 400;
constexpr int max_growth_per_function = 1500;

struct Candidate {
  cgraph_edge *call;
  Count count;
  int growth;

  Weight gain() const { return time_cost(count, call_cost); }
  Weight cost() const { return size_cost(growth * insn_bytes); }
};

bool failed_for_size(const cgraph_edge *call) {
  return call->inline_failed == CIF_MAX_INLINE_INSNS_AUTO_LIMIT ||
         call->inline_failed == CIF_MAX_INLINE_INSNS_SINGLE_LIMIT ||
         call->inline_failed == CIF_LARGE_FUNCTION_GROWTH_LIMIT ||
         call->inline_failed == CIF_INLINE_UNIT_GROWTH_LIMIT;
}

// By a limit on inlining, or on the size of frames.
bool user_objects() {
  const gcc_options &set = global_options_set;
  const auto is_limit = [](const cl_decoded_option &option) {
    return option.opt_index == OPT_finline_limit_;
  };
  return set.x_param_max_inline_insns_auto || set.x_param_max_inline_insns_single ||
         set.x_param_large_function_growth || set.x_param_inline_unit_growth ||
         std::any_of(save_decoded_options,
                     save_decoded_options + save_decoded_options_count, is_limit) ||
         warn_frame_larger_than_size != HOST_WIDE_INT_MAX ||
         warn_stack_usage != HOST_WIDE_INT_MAX;
}

// The direct calls that NODE will make, with those of the bodies inlined into it.
std::vector<cgraph_edge *> calls_of(cgraph_node *node) {
  std::vector<cgraph_edge *> calls;
  for (cgraph_node *part : parts_of(node))
    for (cgraph_edge *call = part->callees; call; call = call->next_callee)
      if (call->inline_failed)
        calls.push_back(call);
  return calls;
}

Weight calls_executed(cgraph_node *node) {
  Weight total = 0;
  for (const cgraph_edge *call : calls_of(node))
    total += steering_count(call->count.ipa());
  return total;
}

class InliningPass final : public Pass {
public:
  // At link time the bodies, which `inlining_obstacle' reads, are not at hand.
  bool is_wanted() const override { return !in_lto_p && !user_objects(); }

  bool is_chosen() override {
    node_ = current_node();
    return flag_inline_functions && is_optimised_for_speed() && best_candidate();
  }

  void run(PassRun &run) override {
    const Weight before = calls_executed(node_);
    std::optional<Candidate> best;
    while ((best = best_candidate()) && judge(*best, run))
      continue;
    run.set_evaluations(before, calls_executed(node_));
  }

private:
  // Inlines CANDIDATE, or refuses it.  Returns false once `limit' is reached.
  bool judge(const Candidate &candidate, PassRun &run) {
    cgraph_edge *call = candidate.call;
    const std::string callee = call->callee->name();
    const std::string figures = " (count " + to_string(candidate.count) + ", about " +
                                std::to_string(candidate.growth * insn_bytes) +
                                " bytes)";
    if (const char *refusal = refusal_of(candidate)) {
      refused_.insert(call->get_uid());
      run.refuse(call->call_stmt, [&] {
        return "a call of " + callee + " stays: " + refusal + figures;
      });
      return true;
    }
    if (!run.admit(call->call_stmt, [&] { return "inlined " + callee + figures; }))
      return false;
    inline_call(call, true, nullptr, nullptr, true);
    grown_ += candidate.growth;
    hide_late_warnings_of(node_->decl);
    return true;
  }

  // The hot call that gains most for its size, of those not yet judged.
  std::optional<Candidate> best_candidate() const {
    std::optional<Candidate> best;
    for (cgraph_edge *call : calls_of(node_)) {
      const Count count = steering_count(call->count.ipa());
      if (count < hot_count() || !failed_for_size(call) ||
          refused_.count(call->get_uid()) != 0 ||
          !ipa_fn_summaries->get(call->callee->ultimate_alias_target()))
        continue;
      const Candidate next = {call, count, std::max(estimate_edge_growth(call), 1)};
      if (!best || next.gain() * best->growth > best->gain() * next.growth)
        best = next;
    }
    return best;
  }

  const char *refusal_of(const Candidate &candidate) const {
    if (!pays(candidate.gain(), candidate.cost()))
      return "a copy would not pay for its size";
    if (candidate.growth > max_growth_per_call ||
        grown_ + candidate.growth > max_growth_per_function)
      return "the budget of growth is spent";
    if (!pays(max_callee_time, estimate_edge_time(candidate.call).to_int()))
      return "it runs for long";
    return inlining_obstacle(candidate.call);
  }

  cgraph_node *node_ = nullptr;
  std::set<int> refused_;
  int grown_ = 0;
};

} // namespace

std::unique_ptr<Pass> make_inlining_pass() { return std::make_unique<InliningPass>(); }

} // namespace preplus
