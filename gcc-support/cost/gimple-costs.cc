#include "gcc-support/cost/gimple-costs.h"

#include "gcc-support/target/register-banks.h"
#include "gcc-support/target/traits.h"

namespace preplus {

namespace {

constexpr int max_address_scale = 8;

// Whether TEST holds of some statement that reads NAME.
template <typename Test> bool any_use(tree name, Test test) {
  use_operand_p use;
  imm_use_iterator iter;
  FOR_EACH_IMM_USE_FAST (use, iter, name)
    if (!is_gimple_debug(USE_STMT(use)) && test(USE_STMT(use)))
      return true;
  return false;
}

tree_code code_of(gimple *stmt) {
  return is_gimple_assign(stmt) ? gimple_assign_rhs_code(stmt) : ERROR_MARK;
}

bool is_addition(gimple *stmt) {
  return (code_of(stmt) == PLUS_EXPR || code_of(stmt) == POINTER_PLUS_EXPR) &&
         bank_of(TYPE_MODE(TREE_TYPE(gimple_assign_lhs(stmt)))) == Bank::general;
}

bool reads_as_address(gimple *user, tree name) {
  return gimple_assign_single_p(user) && gimple_vuse(user) &&
         gimple_assign_rhs1(user) != name;
}

// The one statement that reads the result of STMT, if it is in the same block.
gimple *sole_local_user(gimple *stmt) {
  use_operand_p use;
  gimple *user;
  return single_imm_use(gimple_assign_lhs(stmt), &use, &user) &&
                 gimple_bb(user) == gimple_bb(stmt)
             ? user
             : nullptr;
}

bool folds_into_addresses(gimple *stmt) {
  tree result = gimple_assign_lhs(stmt);
  const bool adds_constant =
      code_of(stmt) == ADDR_EXPR ||
      (is_addition(stmt) && TREE_CODE(gimple_assign_rhs2(stmt)) == INTEGER_CST);
  if (!adds_constant && !(is_addition(stmt) && sole_local_user(stmt)))
    return false;
  return !any_use(result,
                  [&](gimple *user) { return !reads_as_address(user, result); });
}

bool folds_into_addition(gimple *stmt) {
  if (code_of(stmt) != MULT_EXPR)
    return false;
  tree factor = gimple_assign_rhs2(stmt);
  const std::uint64_t scale = tree_fits_uhwi_p(factor) ? tree_to_uhwi(factor) : 0;
  gimple *user = sole_local_user(stmt);
  return pow2p_hwi(scale) && scale <= max_address_scale && user && is_addition(user);
}

bool folds_into_load(gimple *stmt) {
  tree operand = gimple_assign_rhs1(stmt);
  return CONVERT_EXPR_CODE_P(code_of(stmt)) && TREE_CODE(operand) == SSA_NAME &&
         gimple_assign_load_p(SSA_NAME_DEF_STMT(operand)) &&
         sole_local_user(SSA_NAME_DEF_STMT(operand)) == stmt;
}

bool is_memory_operand(gimple *load) {
  gimple *user = has_two_address_code ? sole_local_user(load) : nullptr;
  if (!user || !is_gimple_assign(user))
    return user && gimple_code(user) == GIMPLE_COND;
  // An operation needs one of its operands in a register.
  tree second = gimple_assign_rhs2(user);
  return second && TREE_CODE(second) == SSA_NAME &&
         TREE_CODE(gimple_assign_rhs1(user)) == SSA_NAME &&
         (second == gimple_assign_lhs(load) || commutative_tree_code(code_of(user)));
}

bool overwrites(gimple *user, tree name) {
  if (!is_gimple_assign(user))
    return gimple_code(user) != GIMPLE_COND;
  const tree_code code = code_of(user);
  if (!has_two_address_code || gimple_assign_single_p(user) || is_addition(user) ||
      CONVERT_EXPR_CODE_P(code) || TREE_CODE_CLASS(code) == tcc_comparison)
    return false;
  if (!commutative_tree_code(code))
    return gimple_assign_rhs1(user) == name;
  tree other = gimple_op(user, gimple_assign_rhs1(user) == name ? 2 : 1);
  return TREE_CODE(other) == SSA_NAME ? !has_single_use(other) : code != MULT_EXPR;
}

int cost_after_folding(gimple *stmt) {
  if (gimple_vuse(stmt))
    return is_memory_operand(stmt) ? memory_cost() - plain_cost : memory_cost();
  if (code_of(stmt) == SSA_NAME || folds_into_addresses(stmt) ||
      folds_into_addition(stmt) || folds_into_load(stmt))
    return 0;
  tree second = gimple_assign_rhs2(stmt);
  return arithmetic_cost(code_of(stmt), TREE_TYPE(gimple_assign_lhs(stmt)),
                         TREE_TYPE(gimple_assign_rhs1(stmt)),
                         second && CONSTANT_CLASS_P(second));
}

} // namespace

int arithmetic_cost(tree_code code, tree result_type, tree operand_type,
                    bool second_is_constant) {
  switch (code) {
  CASE_CONVERT:
    return !FLOAT_TYPE_P(result_type) &&
                   element_precision(result_type) <= element_precision(operand_type)
               ? 0
               : plain_cost;
  case TRUNC_DIV_EXPR:
  case TRUNC_MOD_EXPR:
    // A constant divisor becomes a product and a shift.
    return second_is_constant
               ? operation_cost(OpClass::multiply) + operation_cost(OpClass::shift)
               : operation_cost(OpClass::divide);
  case RDIV_EXPR:
    return operation_cost(OpClass::float_divide);
  case MULT_EXPR:
    return operation_cost(second_is_constant ? OpClass::shift : OpClass::multiply);
  case MIN_EXPR:
  case MAX_EXPR:
  case ABS_EXPR:
    return 2 * plain_cost;
  default:
    return TREE_CODE_CLASS(code) == tcc_comparison ? 2 * plain_cost : plain_cost;
  }
}

int cost_in_place(gimple *stmt) { return estimated(cost_after_folding(stmt)); }

int copy_cost(tree name) {
  const bool needed =
      any_use(name, [&](gimple *user) { return overwrites(user, name); });
  return needed ? static_cast<int>(deterrent(plain_cost)) : 0;
}

} // namespace preplus
