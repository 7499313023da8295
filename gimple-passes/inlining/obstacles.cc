#include "gimple-passes/inlining/obstacles.h"

#include "gcc-support/pass/call-graph.h"
#include "gimple-passes/inlining/body-traits.h"

namespace preplus {

namespace {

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
         !flag_unsafe_math_optimizations && !flag_rounding_math &&
         !flag_signaling_nans &&
         (method == FLT_EVAL_METHOD_PROMOTE_TO_FLOAT ||
          method == FLT_EVAL_METHOD_PROMOTE_TO_FLOAT16);
}

// GCC would make other functions of CALLER, whose new warnings nothing would hide.
bool will_be_split(tree caller) {
  return lookup_attribute("omp declare simd", DECL_ATTRIBUTES(caller)) ||
         flag_tree_parallelize_loops > 1;
}

// What the two sides' code forbids.
const char *clash(const BodyTraits &caller, const BodyTraits &callee,
                  bool returns_pointer) {
  if (caller.is_left_alone || callee.is_left_alone)
    return "it or its caller is left alone";
  if (callee.depends_on_frame)
    return "it looks at its own frame, or makes it grow";
  if (callee.has_asm)
    return "it has an asm";
  if (callee.identifies_thread)
    return "it uses thread-local data, and the caller may change threads";
  if (callee.asks_compiler || (caller.asks_compiler && returns_pointer))
    return "a check of sizes or constants could come out differently";
  if (callee.calls_inexact_math)
    return "its floating point could round differently";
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
  if (will_be_split(caller->decl))
    return "GCC will copy or split its caller";
  // A recursion that fitted the stack should still fit, and a tail call stay one.
  if (summary->estimated_stack_size >
      ipa_fn_summaries->get(caller)->estimated_stack_size)
    return "its frame is larger than its caller's";
  const BodyTraits outer = traits_of(caller);
  if (summary->fp_expressions &&
      (outer.uses_float_environment || !floating_point_is_exact()))
    return "its floating point could round differently";
  return clash(outer, traits_of(callee),
               POINTER_TYPE_P(TREE_TYPE(TREE_TYPE(callee->decl))));
}

} // namespace preplus
