#include "gimple-passes/gospel/attributes.h"

#include "gimple-passes/common/access.h"
#include "gimple-passes/common/statements.h"

namespace preplus::gospel {

namespace {

// The most PHIs and copies that the search for an undefined value looks through.
constexpr std::size_t max_undefined_search = 32;

Opcode opcode_for(tree_code code) {
  static constexpr std::pair<tree_code, Opcode> rows[] = {
      {NOP_EXPR, Opcode::convert},       {CONVERT_EXPR, Opcode::convert},
      {FLOAT_EXPR, Opcode::convert},     {FIX_TRUNC_EXPR, Opcode::convert},
      {PLUS_EXPR, Opcode::plus},         {POINTER_PLUS_EXPR, Opcode::plus},
      {MINUS_EXPR, Opcode::minus},       {MULT_EXPR, Opcode::mult},
      {TRUNC_DIV_EXPR, Opcode::div},     {RDIV_EXPR, Opcode::div},
      {TRUNC_MOD_EXPR, Opcode::mod},     {NEGATE_EXPR, Opcode::negate},
      {BIT_AND_EXPR, Opcode::bit_and},   {BIT_IOR_EXPR, Opcode::bit_or},
      {BIT_XOR_EXPR, Opcode::bit_xor},   {BIT_NOT_EXPR, Opcode::bit_not},
      {LSHIFT_EXPR, Opcode::shift_left}, {RSHIFT_EXPR, Opcode::shift_right},
  };
  for (const auto &[known, opcode] : rows)
    if (known == code)
      return opcode;
  return TREE_CODE_CLASS(code) == tcc_comparison ? Opcode::compare : Opcode::operation;
}

// Where it appears decides which variables share a stack slot.
bool is_address_of_local(tree x) {
  if (TREE_CODE(x) != ADDR_EXPR)
    return false;
  tree base = get_base_address(TREE_OPERAND(x, 0));
  return base && DECL_P(base) && !is_global_var(base) &&
         TREE_CODE(base) != FUNCTION_DECL;
}

// The rounding mode is an operand that GIMPLE does not show.
bool depends_on_float_state(tree x) {
  return FLOAT_TYPE_P(TREE_TYPE(x)) && (flag_rounding_math || flag_signaling_nans);
}

// A new use of an undefined value lets GCC fold what the program really computes.
bool may_be_undefined(tree name) {
  std::vector<tree> names = {name};
  const auto add = [&](tree more) {
    if (std::find(names.begin(), names.end(), more) == names.end())
      names.push_back(more);
    return names.size() <= max_undefined_search;
  };
  // NOLINTNEXTLINE(modernize-loop-convert): the vector grows.
  for (std::size_t i = 0; i < names.size(); ++i) {
    gimple *definition = SSA_NAME_DEF_STMT(names[i]);
    if (ssa_undefined_value_p(names[i]))
      return true;
    if ((is_phi(definition) || gimple_assign_ssa_name_copy_p(definition)) &&
        !each_name_used(definition, add))
      return true;
  }
  return false;
}

// A local may be undefined or out of scope, and a _Bool may hold neither 0 nor 1.
bool is_speculable_load(gimple *load) {
  const std::optional<Access> access = parse_access(gimple_assign_rhs1(load));
  tree type = TREE_TYPE(gimple_assign_lhs(load));
  return access && access->object && access->variables.empty() &&
         VAR_P(access->object) && is_global_var(access->object) &&
         lies_inside(access->object, access->offset, access->size) &&
         types_compatible_p(type, TREE_TYPE(access->object)) &&
         TREE_CODE(type) != BOOLEAN_TYPE &&
         !sanitize_flags_p(SANITIZE_ADDRESS | SANITIZE_HWADDRESS | SANITIZE_THREAD);
}

bool is_speculable_arithmetic(tree_code code, tree type, tree first, tree second) {
  const bool shifts = code == LSHIFT_EXPR || code == RSHIFT_EXPR ||
                      code == LROTATE_EXPR || code == RROTATE_EXPR;
  // These have undefined cases that no rewriting removes.
  if ((shifts && !is_number(second)) || code == POINTER_DIFF_EXPR ||
      code == FIX_TRUNC_EXPR || code == EXACT_DIV_EXPR)
    return false;
  return !arithmetic_may_trap(code, type, TREE_TYPE(first), second);
}

} // namespace

bool is_visible(gimple *stmt) {
  switch (gimple_code(stmt)) {
  case GIMPLE_DEBUG:
  case GIMPLE_LABEL:
  case GIMPLE_NOP:
  case GIMPLE_PREDICT:
    return false;
  default:
    return !is_phi(stmt) || !virtual_operand_p(gimple_phi_result(stmt));
  }
}

Opcode opcode_of(gimple *stmt) {
  switch (gimple_code(stmt)) {
  case GIMPLE_ASSIGN:
    return gimple_assign_single_p(stmt) ? Opcode::assign
                                        : opcode_for(gimple_assign_rhs_code(stmt));
  case GIMPLE_PHI:
    return Opcode::phi;
  case GIMPLE_CALL:
    return Opcode::call;
  case GIMPLE_COND:
    return Opcode::branch;
  default:
    return Opcode::other;
  }
}

tree operand_of(gimple *stmt, unsigned index) {
  const unsigned argument = index - 2;
  if (index == 1)
    return gimple_get_lhs(stmt);
  switch (gimple_code(stmt)) {
  case GIMPLE_ASSIGN:
    return index <= gimple_num_ops(stmt) ? gimple_op(stmt, index - 1) : NULL_TREE;
  case GIMPLE_PHI:
    return argument < gimple_phi_num_args(stmt) ? gimple_phi_arg_def(stmt, argument)
                                                : NULL_TREE;
  case GIMPLE_CALL:
    return argument < gimple_call_num_args(stmt) ? gimple_call_arg(stmt, argument)
                                                 : NULL_TREE;
  case GIMPLE_COND:
    return argument < 2 ? gimple_op(stmt, argument) : NULL_TREE;
  case GIMPLE_SWITCH:
  case GIMPLE_RETURN:
    return argument == 0 ? gimple_op(stmt, 0) : NULL_TREE;
  default:
    return NULL_TREE;
  }
}

tree rhs_of(gimple *stmt) {
  if (gimple_code(stmt) == GIMPLE_COND)
    return build2(gimple_cond_code(stmt), boolean_type_node, gimple_cond_lhs(stmt),
                  gimple_cond_rhs(stmt));
  if (!is_gimple_assign(stmt))
    return NULL_TREE;
  const tree_code code = gimple_assign_rhs_code(stmt);
  tree type = TREE_TYPE(gimple_assign_lhs(stmt)), first = gimple_assign_rhs1(stmt);
  switch (gimple_assign_rhs_class(stmt)) {
  case GIMPLE_UNARY_RHS:
    return build1(code, type, first);
  case GIMPLE_BINARY_RHS:
    return build2(code, type, first, gimple_assign_rhs2(stmt));
  case GIMPLE_TERNARY_RHS:
    return build3(code, type, first, gimple_assign_rhs2(stmt),
                  gimple_assign_rhs3(stmt));
  default:
    return first;
  }
}

bool reads_memory(gimple *stmt) {
  return gimple_vuse(stmt) &&
         (!is_gimple_assign(stmt) ||
          kind_of(gimple_assign_rhs1(stmt)) == OperandKind::memory);
}

bool is_observable(gimple *stmt) {
  return !gimple_clobber_p(stmt) &&
         (gimple_has_side_effects(stmt) || gimple_code(stmt) == GIMPLE_ASM ||
          stmt_could_throw_p(cfun, stmt));
}

bool has_effects(gimple *stmt) {
  const auto is_normal = [](tree name) {
    return !SSA_NAME_OCCURS_IN_ABNORMAL_PHI(name);
  };
  if (is_phi(stmt))
    return !is_normal(gimple_phi_result(stmt)) || !each_name_used(stmt, is_normal);
  if (opcode_of(stmt) == Opcode::other || gimple_clobber_p(stmt) || is_observable(stmt))
    return true;
  if (is_gimple_call(stmt) && (gimple_call_internal_p(stmt) || stmt_ends_bb_p(stmt) ||
                               (gimple_call_flags(stmt) & ECF_NOVOPS)))
    return true;
  const bool computes = !gimple_assign_single_p(stmt);
  for (unsigned i = 0; i < gimple_num_ops(stmt); ++i)
    if (tree x = gimple_op(stmt, i);
        x && (is_address_of_local(x) || (computes && depends_on_float_state(x))))
      return true;
  return !each_name_defined(stmt, is_normal) || !each_name_used(stmt, is_normal);
}

bool is_speculable(gimple *stmt) {
  const bool is_branch = gimple_code(stmt) == GIMPLE_COND;
  if (has_effects(stmt) || !(is_branch || is_movable(stmt)) ||
      !each_name_used(stmt, [](tree name) { return !may_be_undefined(name); }))
    return false;
  if (is_branch)
    return is_speculable_arithmetic(gimple_cond_code(stmt), boolean_type_node,
                                    gimple_cond_lhs(stmt), gimple_cond_rhs(stmt));
  if (gimple_vuse(stmt))
    return is_speculable_load(stmt);
  // The address of a field would claim that its pointer is not null.
  if (gimple_assign_single_p(stmt))
    return is_gimple_val(gimple_assign_rhs1(stmt));
  return is_speculable_arithmetic(gimple_assign_rhs_code(stmt),
                                  TREE_TYPE(gimple_assign_lhs(stmt)),
                                  gimple_assign_rhs1(stmt), gimple_assign_rhs2(stmt));
}

bool each_name_used(gimple *stmt, const std::function<bool(tree)> &visit) {
  use_operand_p use;
  ssa_op_iter iter;
  FOR_EACH_PHI_OR_STMT_USE (use, stmt, iter, SSA_OP_USE)
    if (tree x = USE_FROM_PTR(use); TREE_CODE(x) == SSA_NAME && !visit(x))
      return false;
  return true;
}

bool each_name_defined(gimple *stmt, const std::function<bool(tree)> &visit) {
  if (is_phi(stmt))
    return visit(gimple_phi_result(stmt));
  tree x;
  ssa_op_iter iter;
  FOR_EACH_SSA_TREE_OPERAND (x, stmt, iter, SSA_OP_DEF)
    if (TREE_CODE(x) == SSA_NAME && !visit(x))
      return false;
  return true;
}

void drop_inlined_restrict(gimple *stmt, unsigned kept) {
  for (unsigned i = 0; i < gimple_num_ops(stmt); ++i) {
    tree x = gimple_op(stmt, i);
    while (x && (handled_component_p(x) || TREE_CODE(x) == ADDR_EXPR ||
                 TREE_CODE(x) == WITH_SIZE_EXPR))
      x = TREE_OPERAND(x, 0);
    if (x && TREE_CODE(x) == MEM_REF && MR_DEPENDENCE_CLIQUE(x) > 1 &&
        MR_DEPENDENCE_CLIQUE(x) != kept)
      MR_DEPENDENCE_CLIQUE(x) = MR_DEPENDENCE_BASE(x) = 0;
  }
}

} // namespace preplus::gospel
