#include "gimple-passes/inlining/obstacles.h"

#include "gcc-support/pass/call-graph.h"
#include "gcc-support/pass/scope.h"
#include "gcc-support/target/hidden-state.h"

namespace preplus {

namespace {

// A recursion that fitted the stack should still fit.
constexpr int max_added_frame_bytes = 128;

bool is_recursive(const cgraph_edge *call, cgraph_node *callee) {
  for (const cgraph_edge *outer = call; outer;
       outer = outer->caller->inlined_to ? outer->caller->callers : nullptr)
    if (body_of(outer->caller) == body_of(callee))
      return true;
  return false;
}

// GCC compares options only after sizes, and its verdict on a copied call is that for
// the original's caller.
bool are_compiled_alike(tree caller, tree callee) {
  tree personality = DECL_FUNCTION_PERSONALITY(callee);
  return DECL_FUNCTION_SPECIFIC_OPTIMIZATION(caller) ==
             DECL_FUNCTION_SPECIFIC_OPTIMIZATION(callee) &&
         DECL_FUNCTION_SPECIFIC_TARGET(caller) ==
             DECL_FUNCTION_SPECIFIC_TARGET(callee) &&
         (!personality || !DECL_FUNCTION_PERSONALITY(caller) ||
          personality == DECL_FUNCTION_PERSONALITY(caller));
}

// Whether a result is the same whatever code stands round the operation.
bool floating_point_is_exact() {
  const flt_eval_method method = targetm.c.excess_precision(EXCESS_PRECISION_TYPE_FAST);
  const bool fuses =
      flag_fp_contract_mode == FP_CONTRACT_FAST &&
      direct_internal_fn_supported_p(IFN_FMA, double_type_node, OPTIMIZE_FOR_SPEED);
  return !fuses && !flag_associative_math && !flag_reciprocal_math &&
         !flag_unsafe_math_optimizations &&
         (method == FLT_EVAL_METHOD_PROMOTE_TO_FLOAT ||
          method == FLT_EVAL_METHOD_PROMOTE_TO_FLOAT16);
}

const char *statement_obstacle(gimple *stmt) {
  if (gimple_call_builtin_p(stmt, BUILT_IN_RETURN_ADDRESS) ||
      gimple_call_builtin_p(stmt, BUILT_IN_FRAME_ADDRESS))
    return "it looks at its own frame";
  // Its text may define a label, or count on a frame.
  if (const auto *assembly = dyn_cast<gasm *>(stmt);
      assembly && *gimple_asm_string(assembly))
    return "it has an asm";
  if (may_identify_thread(stmt))
    return "it uses thread-local data, and the caller may change threads";
  return nullptr;
}

// Of the current function, as part of the caller or the callee.
const char *caller_obstacle() {
  if (has_mandatory_tail_call())
    return "a function must make a tail call";
  const std::optional<Exclusion> exclusion = safety_exclusion();
  return exclusion ? "it or its caller is left alone" : nullptr;
}

const char *callee_obstacle() {
  basic_block bb;
  FOR_EACH_BB_FN (bb, cfun) {
    for (auto at = gsi_start_phis(bb); !gsi_end_p(at); gsi_next(&at))
      if (const char *obstacle = statement_obstacle(at.phi()))
        return obstacle;
    for (auto at = gsi_start_nondebug_bb(bb); !gsi_end_p(at); gsi_next_nondebug(&at))
      if (const char *obstacle = statement_obstacle(gsi_stmt(at)))
        return obstacle;
  }
  return caller_obstacle();
}

// Asks TEST of NODE's body, and of each that is inlined into it.
const char *in_any_body(cgraph_node *node, const char *(*test)()) {
  std::set<function *> seen;
  for (cgraph_node *part : parts_of(node)) {
    function *body = body_of(part);
    if (!body)
      return "a body is not at hand";
    if (!seen.insert(body).second)
      continue;
    const InFunction scope(body);
    if (const char *obstacle = test())
      return obstacle;
  }
  return nullptr;
}

} // namespace

const char *inlining_obstacle(cgraph_edge *call) {
  cgraph_node *caller =
      call->caller->inlined_to ? call->caller->inlined_to : call->caller;
  availability known;
  cgraph_node *callee = call->callee->ultimate_alias_target(&known, caller);
  const ipa_fn_summary *summary = ipa_fn_summaries->get(callee);
  if (known <= AVAIL_INTERPOSABLE || !summary->inlinable ||
      callee->calls_comdat_local || flag_live_patching || flag_tm || flag_sanitize ||
      flag_sanitize_coverage)
    return "GCC may not inline it here";
  if (!are_compiled_alike(caller->decl, callee->decl))
    return "it has other options than its caller";
  if (is_recursive(call, callee))
    return "it is recursive";
  if (summary->estimated_stack_size > max_added_frame_bytes)
    return "its frame is large";
  if (summary->fp_expressions && !floating_point_is_exact())
    return "its floating point could round differently";
  if (const char *obstacle = in_any_body(callee, callee_obstacle))
    return obstacle;
  return in_any_body(caller, caller_obstacle);
}

} // namespace preplus
