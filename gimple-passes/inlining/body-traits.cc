#include "gimple-passes/inlining/body-traits.h"

#include "gcc-support/pass/call-graph.h"
#include "gcc-support/pass/scope.h"
#include "gcc-support/target/hidden-state.h"

namespace preplus {

namespace {

// By name, since not all are built in, and each target has its own.
bool names_float_environment(std::string_view name) {
  constexpr std::array<std::string_view, 9> parts = {
      "fesetround", "fetestexcept", "fegetexceptflag",
      "fesetenv",   "feholdexcept", "mxcsr",
      "fpcr",       "fpsr",         "ieee_"};
  return std::any_of(parts.begin(), parts.end(), [&](std::string_view part) {
    return name.find(part) != std::string_view::npos;
  });
}

// BUILT_IN_DYNAMIC_OBJECT_SIZE is not in every version.
bool asks_compiler(tree callee, std::string_view name) {
  return name == "__builtin_constant_p" || name == "__builtin_object_size" ||
         name == "__builtin_dynamic_object_size" ||
         lookup_attribute("error", DECL_ATTRIBUTES(callee)) ||
         lookup_attribute("warning", DECL_ATTRIBUTES(callee));
}

bool is_inexact_math(const gcall *call, tree callee) {
  if (!fndecl_built_in_p(callee, BUILT_IN_NORMAL) || gimple_call_num_args(call) == 0 ||
      !FLOAT_TYPE_P(TREE_TYPE(gimple_call_arg(call, 0))))
    return false;
  switch (DECL_FUNCTION_CODE(callee)) {
    CASE_FLT_FN(BUILT_IN_CEIL)
        : CASE_FLT_FN(BUILT_IN_COPYSIGN)
        : CASE_FLT_FN(BUILT_IN_FLOOR)
        : CASE_FLT_FN(BUILT_IN_FMOD)
        : CASE_FLT_FN(BUILT_IN_SQRT) : CASE_FLT_FN(BUILT_IN_TRUNC) : return false;
  default:
    return true;
  }
}

void add_call(const gcall *call, BodyTraits &traits) {
  tree callee = gimple_call_fndecl(call);
  if (!callee || !DECL_NAME(callee))
    return;
  const std::string_view name = IDENTIFIER_POINTER(DECL_NAME(callee));
  traits.depends_on_frame |= fndecl_built_in_p(callee, BUILT_IN_RETURN_ADDRESS) ||
                             fndecl_built_in_p(callee, BUILT_IN_FRAME_ADDRESS);
  traits.asks_compiler |= asks_compiler(callee, name);
  traits.calls_inexact_math |= is_inexact_math(call, callee);
  traits.uses_float_environment |= names_float_environment(name);
}

void add_statement(gimple *stmt, BodyTraits &traits) {
  traits.identifies_thread |= may_identify_thread(stmt);
  if (const auto *assembly = dyn_cast<gasm *>(stmt))
    traits.has_asm |= *gimple_asm_string(assembly) != '\0';
  else if (const auto *call = dyn_cast<gcall *>(stmt))
    add_call(call, traits);
}

void add_body(function *body, BodyTraits &traits) {
  const InFunction scope(body);
  traits.is_left_alone |= has_mandatory_tail_call() || safety_exclusion();
  traits.depends_on_frame |= body->calls_alloca;
  basic_block bb;
  FOR_EACH_BB_FN (bb, body) {
    for (auto at = gsi_start_phis(bb); !gsi_end_p(at); gsi_next(&at))
      add_statement(at.phi(), traits);
    for (auto at = gsi_start_nondebug_bb(bb); !gsi_end_p(at); gsi_next_nondebug(&at))
      add_statement(gsi_stmt(at), traits);
  }
}

} // namespace

BodyTraits traits_of(cgraph_node *node) {
  BodyTraits traits;
  std::set<function *> seen;
  for (cgraph_node *part : parts_of(node))
    if (function *body = body_of(part); !body)
      traits.is_left_alone = true;
    else if (seen.insert(body).second)
      add_body(body, traits);
  return traits;
}

} // namespace preplus
