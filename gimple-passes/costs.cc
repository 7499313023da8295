#include "gimple-passes/costs.h"

#include "gcc-support/register-banks.h"
#include "gcc-support/settings.h"
#include "gimple-passes/access.h"
#include "gimple-passes/statements.h"

namespace preplus {

namespace {

constexpr int max_address_scale = 8;

tree_code code_of(gimple *stmt) {
  return is_gimple_assign(stmt) ? gimple_assign_rhs_code(stmt) : ERROR_MARK;
}

bool is_addition(gimple *stmt) {
  return (code_of(stmt) == PLUS_EXPR || code_of(stmt) == POINTER_PLUS_EXPR) &&
         bank_of(TYPE_MODE(TREE_TYPE(gimple_assign_lhs(stmt)))) == Bank::general;
}

bool reads_as_address(gimple *reader, tree name) {
  return gimple_assign_single_p(reader) && gimple_vuse(reader) &&
         gimple_assign_rhs1(reader) != name;
}

// The one statement that reads the result of STMT, if it is in the same block.
gimple *sole_local_reader(gimple *stmt) {
  use_operand_p use;
  gimple *reader;
  return single_imm_use(gimple_assign_lhs(stmt), &use, &reader) &&
                 gimple_bb(reader) == gimple_bb(stmt)
             ? reader
             : nullptr;
}

bool folds_into_addresses(gimple *stmt) {
  tree result = gimple_assign_lhs(stmt);
  const bool adds_constant =
      code_of(stmt) == ADDR_EXPR ||
      (is_addition(stmt) && TREE_CODE(gimple_assign_rhs2(stmt)) == INTEGER_CST);
  if (!adds_constant && !(is_addition(stmt) && sole_local_reader(stmt)))
    return false;
  const std::vector<gimple *> readers = readers_of(result);
  return std::all_of(readers.begin(), readers.end(),
                     [&](gimple *reader) { return reads_as_address(reader, result); });
}

bool folds_into_addition(gimple *stmt) {
  if (code_of(stmt) != MULT_EXPR)
    return false;
  const std::int64_t scale = small_constant(gimple_assign_rhs2(stmt)).value_or(0);
  gimple *reader = sole_local_reader(stmt);
  return pow2p_hwi(scale) && scale <= max_address_scale && reader &&
         is_addition(reader);
}

bool folds_into_load(gimple *stmt) {
  tree operand = gimple_assign_rhs1(stmt);
  return CONVERT_EXPR_CODE_P(code_of(stmt)) && TREE_CODE(operand) == SSA_NAME &&
         gimple_assign_load_p(SSA_NAME_DEF_STMT(operand)) &&
         sole_local_reader(SSA_NAME_DEF_STMT(operand)) == stmt;
}

bool is_memory_operand(gimple *load) {
  gimple *reader = has_two_address_code ? sole_local_reader(load) : nullptr;
  if (!reader || !is_gimple_assign(reader))
    return reader && gimple_code(reader) == GIMPLE_COND;
  // An operation needs one of its operands in a register.
  tree second = gimple_assign_rhs2(reader);
  return second && TREE_CODE(second) == SSA_NAME &&
         TREE_CODE(gimple_assign_rhs1(reader)) == SSA_NAME &&
         (second == gimple_assign_lhs(load) || commutative_tree_code(code_of(reader)));
}

bool overwrites(gimple *reader, tree name) {
  if (!is_gimple_assign(reader))
    return gimple_code(reader) != GIMPLE_COND;
  const tree_code code = code_of(reader);
  if (!has_two_address_code || gimple_assign_single_p(reader) || is_addition(reader) ||
      CONVERT_EXPR_CODE_P(code) || TREE_CODE_CLASS(code) == tcc_comparison)
    return false;
  if (!commutative_tree_code(code))
    return gimple_assign_rhs1(reader) == name;
  tree other = gimple_op(reader, gimple_assign_rhs1(reader) == name ? 2 : 1);
  return TREE_CODE(other) == SSA_NAME ? !has_single_use(other) : code != MULT_EXPR;
}

} // namespace

// Most of a latency is hidden, on a machine that runs out of order.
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
  case RDIV_EXPR:
    return (second_is_constant ? 3 : 6) * plain_cost;
  case MULT_EXPR:
    return second_is_constant ? plain_cost : plain_cost + plain_cost / 4;
  case MIN_EXPR:
  case MAX_EXPR:
  case ABS_EXPR:
    return 2 * plain_cost;
  default:
    return TREE_CODE_CLASS(code) == tcc_comparison ? 2 * plain_cost : plain_cost;
  }
}

int cost_in_place(gimple *stmt) {
  if (settings().stress)
    return plain_cost;
  if (gimple_vuse(stmt))
    return is_memory_operand(stmt) ? memory_cost - plain_cost : memory_cost;
  if (code_of(stmt) == SSA_NAME || folds_into_addresses(stmt) ||
      folds_into_addition(stmt) || folds_into_load(stmt))
    return 0;
  tree second = gimple_assign_rhs2(stmt);
  return arithmetic_cost(code_of(stmt), TREE_TYPE(gimple_assign_lhs(stmt)),
                         TREE_TYPE(gimple_assign_rhs1(stmt)),
                         second && CONSTANT_CLASS_P(second));
}

int copy_cost(tree name) {
  const std::vector<gimple *> readers = readers_of(name);
  const bool needed = !settings().stress &&
                      std::any_of(readers.begin(), readers.end(), [&](gimple *reader) {
                        return overwrites(reader, name);
                      });
  return needed ? plain_cost : 0;
}

} // namespace preplus
