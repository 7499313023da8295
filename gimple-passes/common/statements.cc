#include "gimple-passes/common/statements.h"

#include "gimple-passes/common/access.h"

namespace preplus {

namespace {

constexpr std::size_t max_chain = 24;

bool is_plain_type(tree type) {
  if (FLOAT_TYPE_P(type) && (flag_rounding_math || flag_float_store))
    return false;
  if (VECTOR_TYPE_P(type))
    return VECTOR_MODE_P(TYPE_MODE(type)) && !VECTOR_BOOLEAN_TYPE_P(type) &&
           is_plain_type(TREE_TYPE(type));
  return POINTER_TYPE_P(type) || SCALAR_FLOAT_TYPE_P(type) ||
         (INTEGRAL_TYPE_P(type) && !TYPE_OVERFLOW_TRAPS(type));
}

bool is_division(tree_code code) {
  return code == TRUNC_DIV_EXPR || code == TRUNC_MOD_EXPR || code == EXACT_DIV_EXPR;
}

bool is_listed_arithmetic(tree_code code) {
  switch (code) {
  case NOP_EXPR:
  case CONVERT_EXPR:
  case FLOAT_EXPR:
  case FIX_TRUNC_EXPR:
  case NEGATE_EXPR:
  case ABS_EXPR:
  case ABSU_EXPR:
  case BIT_NOT_EXPR:
  case PLUS_EXPR:
  case MINUS_EXPR:
  case POINTER_PLUS_EXPR:
  case POINTER_DIFF_EXPR:
  case MULT_EXPR:
  case RDIV_EXPR:
  case MIN_EXPR:
  case MAX_EXPR:
  case BIT_AND_EXPR:
  case BIT_IOR_EXPR:
  case BIT_XOR_EXPR:
  case LSHIFT_EXPR:
  case RSHIFT_EXPR:
  case LROTATE_EXPR:
  case RROTATE_EXPR:
    return true;
  default:
    return is_division(code) || TREE_CODE_CLASS(code) == tcc_comparison;
  }
}

bool goes_at_end_of_source(edge e) {
  if (e->src == ENTRY_BLOCK_PTR_FOR_FN(cfun) || !single_succ_p(e->src))
    return false;
  gimple *last = last_nondebug_stmt(e->src);
  return !last || !stmt_ends_bb_p(last);
}

bool goes_at_start_of_destination(edge e) {
  return single_pred_p(e->dest) && gimple_seq_empty_p(phi_nodes(e->dest));
}

} // namespace

bool is_free_operand(tree x) {
  if (TREE_CODE(x) == SSA_NAME)
    return !SSA_NAME_OCCURS_IN_ABNORMAL_PHI(x);
  return CONSTANT_CLASS_P(x) ||
         (TREE_CODE(x) == ADDR_EXPR && is_gimple_ip_invariant(x));
}

bool is_movable(gimple *stmt) {
  if (!is_gimple_assign(stmt) || gimple_has_volatile_ops(stmt))
    return false;
  tree result = gimple_assign_lhs(stmt);
  if (TREE_CODE(result) != SSA_NAME || !is_free_operand(result) ||
      !is_plain_type(TREE_TYPE(result)) || stmt_could_throw_p(cfun, stmt))
    return false;
  tree first = gimple_assign_rhs1(stmt);
  if (gimple_vuse(stmt))
    return parse_access(first).has_value();
  if (gimple_assign_single_p(stmt))
    return is_free_operand(first) || parse_field_address(first);
  if (!is_listed_arithmetic(gimple_assign_rhs_code(stmt)))
    return false;
  for (unsigned i = 1; i < gimple_num_ops(stmt); ++i)
    if (tree operand = gimple_op(stmt, i);
        !is_free_operand(operand) || !is_plain_type(TREE_TYPE(operand)))
      return false;
  return true;
}

bool arithmetic_may_trap(tree_code code, tree result_type, tree operand_type,
                         tree second) {
  if (is_division(code))
    return !second || TREE_CODE(second) != INTEGER_CST || integer_zerop(second) ||
           integer_all_onesp(second);
  return (FLOAT_TYPE_P(result_type) || FLOAT_TYPE_P(operand_type)) &&
         (flag_trapping_math || flag_signaling_nans) && code != NEGATE_EXPR &&
         code != ABS_EXPR;
}

bool interrupts(gimple *stmt) {
  if (gimple_clobber_p(stmt))
    return false;
  if (auto *call = dyn_cast<gcall *>(stmt); call && gimple_call_tail_p(call))
    return true;
  return gimple_has_side_effects(stmt) || gimple_code(stmt) == GIMPLE_ASM ||
         stmt_could_throw_p(cfun, stmt);
}

basic_block block_defining(tree name) {
  return SSA_NAME_IS_DEFAULT_DEF(name) ? ENTRY_BLOCK_PTR_FOR_FN(cfun)
                                       : gimple_bb(SSA_NAME_DEF_STMT(name));
}

std::vector<gimple *> uses_of(tree name) {
  std::vector<gimple *> users;
  use_operand_p use;
  imm_use_iterator iter;
  FOR_EACH_IMM_USE_FAST (use, iter, name)
    if (!is_gimple_debug(USE_STMT(use)))
      users.push_back(USE_STMT(use));
  return users;
}

std::vector<gimple *> chain_of(gimple *root,
                               const std::function<bool(gimple *)> &eligible) {
  std::vector<gimple *> chain = {root};
  const auto in_chain = [&](gimple *stmt) {
    return std::find(chain.begin(), chain.end(), stmt) != chain.end();
  };
  const auto serves_chain_alone = [&](tree name) {
    use_operand_p use;
    imm_use_iterator iter;
    FOR_EACH_IMM_USE_FAST (use, iter, name)
      if (!is_gimple_debug(USE_STMT(use)) && !in_chain(USE_STMT(use)))
        return false;
    return true;
  };
  for (std::size_t i = 0; i < chain.size() && chain.size() < max_chain; ++i) {
    tree operand;
    ssa_op_iter iter;
    FOR_EACH_SSA_TREE_OPERAND (operand, chain[i], iter, SSA_OP_USE)
      if (gimple *definition = SSA_NAME_DEF_STMT(operand);
          !in_chain(definition) && serves_chain_alone(operand) && eligible(definition))
        chain.push_back(definition);
  }
  return chain;
}

bool takes_insertion(edge e) {
  return !(e->flags & EDGE_COMPLEX) && e->dest != EXIT_BLOCK_PTR_FOR_FN(cfun);
}

void prepare_edges() {
  std::vector<edge> unprepared;
  basic_block bb;
  FOR_ALL_BB_FN (bb, cfun)
    for (edge e : bb->succs)
      if (takes_insertion(e) && !goes_at_end_of_source(e) &&
          !goes_at_start_of_destination(e))
        unprepared.push_back(e);
  for (edge e : unprepared)
    split_edge(e);
}

void insert_on_edge(edge e, gimple_seq code) {
  if (goes_at_end_of_source(e)) {
    gimple_stmt_iterator last = gsi_last_bb(e->src);
    gsi_insert_seq_after(&last, code, GSI_NEW_STMT);
    return;
  }
  gcc_assert(single_pred_p(e->dest));
  gimple_stmt_iterator first = gsi_after_labels(e->dest);
  gsi_insert_seq_before(&first, code, GSI_NEW_STMT);
}

void replace_name(tree old, tree replacement) {
  gimple *user;
  imm_use_iterator iter;
  FOR_EACH_IMM_USE_STMT (user, iter, old) {
    use_operand_p use;
    FOR_EACH_IMM_USE_ON_STMT (use, iter)
      SET_USE(use, replacement);
    update_stmt(user);
  }
}

void remove_statement(gimple *stmt) {
  gimple_stmt_iterator at = gsi_for_stmt(stmt);
  if (gimple_code(stmt) == GIMPLE_PHI) {
    remove_phi_node(&at, true);
    return;
  }
  unlink_stmt_vdef(stmt);
  gsi_remove(&at, true);
  release_defs(stmt);
}

std::string spell(tree x) {
  pretty_printer printer;
  dump_generic_node(&printer, x, 0, TDF_NOUID, false);
  return pp_formatted_text(&printer);
}

std::string spell_value(gimple *assignment) {
  pretty_printer printer;
  pp_gimple_stmt_1(&printer, assignment, 0, TDF_NOUID | TDF_RHS_ONLY);
  return pp_formatted_text(&printer);
}

} // namespace preplus
