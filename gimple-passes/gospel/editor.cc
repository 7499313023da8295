#include "gimple-passes/gospel/editor.h"

#include "gimple-passes/gospel/variables.h"
#include "gimple-passes/common/statements.h"

namespace preplus::gospel {

namespace {

constexpr const char *needs_value = "the value is none, or is not of a type that the "
                                    "statement can take";
constexpr const char *needs_definition = "a variable must be defined on every path to "
                                         "each of its uses";
constexpr const char *needs_normal =
    "a variable that lives across a computed goto or a "
    "longjmp must stay as it is";

// Whether NAME is defined wherever READER reads it in place of VARIABLE.
bool is_defined_for(Program &program, tree name, gimple *reader, tree variable) {
  gimple *definition = SSA_NAME_DEF_STMT(name);
  if (SSA_NAME_IS_DEFAULT_DEF(name))
    return true;
  if (!gimple_bb(definition))
    return false;
  if (!is_phi(reader))
    return program.dominates(definition, reader);
  for (edge e : gimple_bb(reader)->preds)
    if (PHI_ARG_DEF_FROM_EDGE(reader, e) == variable &&
        !dominated_by_p(CDI_DOMINATORS, e->src, gimple_bb(definition)))
      return false;
  return true;
}

const char *obstacle_to_using(tree value) {
  const char *obstacle = value ? nullptr : needs_value;
  for_each_name(&value, [&](tree *name) {
    if (SSA_NAME_IN_FREE_LIST(*name))
      obstacle = "the definition of one of its variables has been deleted";
    else if (SSA_NAME_OCCURS_IN_ABNORMAL_PHI(*name))
      obstacle = needs_normal;
  });
  if (!obstacle && (!is_gimple_reg_type(TREE_TYPE(value)) || TREE_CLOBBER_P(value)))
    return "a value must fit in a register";
  return obstacle;
}

// With a constant, these could lose an edge, or break a rule of their own.
bool needs_variable(gimple *stmt, tree variable) {
  if (auto *call = dyn_cast<gcall *>(stmt))
    return gimple_call_internal_p(call) || gimple_call_fn(call) == variable;
  return is_a<gasm *>(stmt) || is_a<ggoto *>(stmt) || stmt_could_throw_p(cfun, stmt);
}

bool has_undefined_overflow(gimple *stmt) {
  tree type = is_gimple_assign(stmt) ? TREE_TYPE(gimple_assign_lhs(stmt)) : NULL_TREE;
  return type && (INTEGRAL_TYPE_P(type) || POINTER_TYPE_P(type)) &&
         TYPE_OVERFLOW_UNDEFINED(type) &&
         arith_code_with_undefined_signed_overflow(gimple_assign_rhs_code(stmt));
}

// What GCC knew of the range of STMT's result held for the old statement, in its place.
// What it knew of an operand may have held only for the readers that it had.
void forget_ranges(gimple *stmt) {
  const auto forget = [](tree name) { return reset_flow_sensitive_info(name), true; };
  each_name_defined(stmt, forget);
  each_name_used(stmt, forget);
}

// GCC gives it new ones.
void drop_virtual_operands(gimple *stmt) {
  if (gimple_has_mem_ops(stmt)) {
    gimple_set_vuse(stmt, NULL_TREE);
    gimple_set_vdef(stmt, NULL_TREE);
  }
}

} // namespace

bool goes_in_directly(gimple *stmt, tree value) {
  return TREE_CODE(value) == ADDR_EXPR
             ? is_gimple_min_invariant(value) && (is_phi(stmt) || is_a<gcond *>(stmt))
             : is_gimple_val(value);
}

const char *obstacle_to_replacing(Program *program, gimple *stmt, tree variable,
                                  tree value) {
  if (kind_of(variable) != OperandKind::variable)
    return "operand(...) must name a variable";
  for (tree each : {variable, value})
    if (const char *obstacle = obstacle_to_using(each))
      return obstacle;
  if (!(value = converted(value, TREE_TYPE(variable))))
    return needs_value;
  if (tree decl = TREE_CODE(variable) == SSA_NAME ? SSA_NAME_VAR(variable) : NULL_TREE;
      decl && TREE_CODE(decl) == RESULT_DECL && DECL_BY_REFERENCE(decl))
    return "the address of the function's result must stay as it is";
  if (is_phi(stmt) && (!goes_in_directly(stmt, value) || DECL_P(value)))
    return "a PHI takes only variables and constants";
  if (CONSTANT_CLASS_P(value) && needs_variable(stmt, variable))
    return "this operand cannot be a constant";
  bool is_defined = true;
  if (program)
    for_each_name(&value, [&](tree *name) {
      is_defined &= is_defined_for(*program, *name, stmt, variable);
    });
  return is_defined ? nullptr : needs_definition;
}

void substitute(gimple *stmt, tree variable, tree value) {
  use_operand_p use;
  ssa_op_iter iter;
  FOR_EACH_PHI_OR_STMT_USE (use, stmt, iter, SSA_OP_USE)
    if (USE_FROM_PTR(use) == variable)
      SET_USE(use, value);
  if (gimple_assign_single_p(stmt) && TREE_CODE(gimple_assign_rhs1(stmt)) == ADDR_EXPR)
    recompute_tree_invariant_for_addr_expr(gimple_assign_rhs1(stmt));
  update_stmt(stmt);
}

Place Editor::next_to(gimple *anchor, bool before) const {
  basic_block bb = gimple_bb(anchor);
  if (before && is_phi(anchor))
    refuse_("nothing can go before a PHI");
  if (!before && stmt_ends_bb_p(anchor))
    refuse_("nothing can follow a statement that ends its block");
  if (before)
    return {bb, anchor};
  return {bb, is_phi(anchor) ? gsi_stmt(gsi_after_labels(bb)) : anchor->next};
}

void Editor::require_movable(gimple *stmt) const {
  if (is_phi(stmt) || stmt_ends_bb_p(stmt) || opcode_of(stmt) == Opcode::other)
    refuse_(
        "only an assignment, or a call that does not end its block, can be moved or "
        "copied");
  const auto is_normal = [](tree name) {
    return !SSA_NAME_OCCURS_IN_ABNORMAL_PHI(name);
  };
  if (!each_name_used(stmt, is_normal) || !each_name_defined(stmt, is_normal))
    refuse_(needs_normal);
  if (is_gimple_call(stmt) && gimple_call_internal_p(stmt) && is_observable(stmt))
    refuse_("GCC's own markers cannot be moved or copied");
}

// VALUE as a TYPE, or with none, as it is.
tree Editor::usable(tree value, tree type) const {
  if (variables_ && value)
    value = variables_->of(value);
  if (const char *obstacle = obstacle_to_using(value))
    refuse_(obstacle);
  if (type && !(value = converted(value, type)))
    refuse_(needs_value);
  return unshare_expr(value);
}

void Editor::check_definitions(gimple *stmt) const {
  if (variables_)
    return;
  const auto is_defined = [&](tree name) {
    return is_defined_for(program_, name, stmt, name);
  };
  const auto serves_readers = [&](tree name) {
    const std::vector<gimple *> readers = uses_of(name);
    return std::all_of(readers.begin(), readers.end(), [&](gimple *reader) {
      return !gimple_bb(reader) || is_defined_for(program_, name, reader, name);
    });
  };
  if (!each_name_used(stmt, is_defined) || !each_name_defined(stmt, serves_readers))
    refuse_(needs_definition);
}

gimple *Editor::blank_for(tree value) const {
  tree type = TYPE_MAIN_VARIANT(TREE_TYPE(usable(value, NULL_TREE)));
  if (type == intTI_type_node && is_number(value))
    type = fits(wi::to_widest(value), integer_type_node) ? integer_type_node
                                                         : long_long_integer_type_node;
  // The longest kind of assignment has room for any other.
  return gimple_build_assign(make_ssa_name(type), COND_EXPR, boolean_true_node,
                             build_zero_cst(type), build_zero_cst(type));
}

gimple *Editor::copy_of(gimple *stmt) const {
  require_movable(stmt);
  gimple *copy = gimple_copy(stmt);
  maybe_duplicate_eh_stmt(copy, stmt);
  drop_virtual_operands(copy);
  drop_inlined_restrict(copy);
  if (tree result = gimple_get_lhs(stmt); kind_of(result) == OperandKind::variable)
    gimple_set_lhs(copy, make_ssa_name(TREE_TYPE(result)));
  return copy;
}

void Editor::insert(gimple *stmt, const Place &place) {
  for (unsigned i = is_a<gcond *>(stmt) ? 0 : 1; i < gimple_num_ops(stmt); ++i)
    if (tree *operand = gimple_op_ptr(stmt, i); *operand && variables_)
      *operand = variables_->of(*operand);
  if (tree result = gimple_get_lhs(stmt); result && variables_)
    gimple_set_lhs(stmt, variables_->of(result));
  for (unsigned i = 0; i < gimple_num_ops(stmt); ++i)
    for_each_name(gimple_op_ptr(stmt, i), [&](tree *name) {
      if (SSA_NAME_IN_FREE_LIST(*name))
        refuse_(needs_definition);
    });
  gimple_stmt_iterator at =
      place.before ? gsi_for_stmt(place.before) : gsi_last_bb(place.bb);
  if (place.before)
    gsi_insert_before(&at, stmt, GSI_SAME_STMT);
  else
    gsi_insert_after(&at, stmt, GSI_NEW_STMT);
  program_.placed(stmt);
  check_definitions(stmt);
}

void Editor::move(gimple *stmt, const Place &place, class loop *left,
                  bool is_speculative) {
  require_movable(stmt);
  if (place.before == stmt)
    return;
  const bool leaves = left && is_inside(stmt, left);
  tree state = gimple_vuse(stmt), written = gimple_vdef(stmt);
  unlink_stmt_vdef(stmt);
  gimple_stmt_iterator from = gsi_for_stmt(stmt);
  gsi_remove(&from, false);
  gimple_set_modified(stmt, true);
  drop_virtual_operands(stmt);
  if (written && TREE_CODE(written) == SSA_NAME)
    release_ssa_name(written);
  // That spares the common case a renaming of the whole function.
  if (leaves && state && !written) {
    gphi *merge = get_virtual_phi(left->header);
    gimple_set_vuse(
        stmt, merge ? PHI_ARG_DEF_FROM_EDGE(merge, loop_preheader_edge(left)) : state);
  }
  drop_inlined_restrict(stmt);
  forget_ranges(stmt);
  if (!is_speculative || variables_ || !has_undefined_overflow(stmt))
    return insert(stmt, place);
  gimple_seq code = rewrite_to_defined_unconditional(stmt);
  for (gimple_stmt_iterator at = gsi_start(code); !gsi_end_p(at);) {
    gimple *next = gsi_stmt(at);
    gsi_remove(&at, false);
    gimple_set_location(next, gimple_location(stmt));
    insert(next, place);
  }
}

void Editor::remove(gimple *stmt) {
  if (stmt_ends_bb_p(stmt))
    refuse_("a statement that ends its block cannot be deleted");
  if (!each_name_defined(stmt, [](tree name) { return has_zero_uses(name); }))
    refuse_("a statement cannot be deleted while its variable is used");
  remove_statement(stmt);
  program_.changed(stmt);
}

std::array<tree, 3> Editor::operands_for(tree value, const Place &place) {
  if (get_gimple_rhs_class(TREE_CODE(value)) == GIMPLE_SINGLE_RHS)
    return {value};
  std::array<tree, 3> operands = {};
  for (int i = 0; i < TREE_OPERAND_LENGTH(value); ++i)
    operands[i] = operand_for(TREE_OPERAND(value, i), place);
  return operands;
}

gimple *Editor::assign(tree variable, tree value, const Place &place) {
  value = usable(value, TREE_TYPE(variable));
  const auto [a, b, c] = operands_for(value, place);
  gimple *stmt = gimple_build_assign(variable, TREE_CODE(value), a, b, c);
  drop_inlined_restrict(stmt);
  insert(stmt, place);
  return stmt;
}

tree Editor::operand_for(tree value, const Place &place) {
  if (is_gimple_val(value))
    return value;
  tree type = TYPE_MAIN_VARIANT(TREE_TYPE(value));
  return gimple_assign_lhs(assign(
      variables_ ? variables_->temporary(type) : make_ssa_name(type), value, place));
}

void Editor::replace(gimple *stmt, tree variable, tree value) {
  if (variables_ && variable && value) {
    variable = variables_->of(variable);
    value = variables_->of(value);
  }
  if (const char *obstacle = obstacle_to_replacing(variables_ ? nullptr : &program_,
                                                   stmt, variable, value))
    refuse_(obstacle);
  value = usable(value, TREE_TYPE(variable));
  if (!goes_in_directly(stmt, value)) {
    tree type = TYPE_MAIN_VARIANT(TREE_TYPE(variable));
    tree holder = variables_ ? variables_->temporary(type) : make_ssa_name(type);
    assign(holder, value, {gimple_bb(stmt), stmt});
    value = holder;
  }
  substitute(stmt, variable, value);
  forget_ranges(stmt);
  program_.changed(stmt);
}

void Editor::set_condition(gcond *branch, tree value) {
  value = usable(value, NULL_TREE);
  tree type = TREE_TYPE(value);
  if (!INTEGRAL_TYPE_P(type) && !POINTER_TYPE_P(type))
    refuse_(needs_value);
  if (is_number(value))
    value = constant_boolean_node(!integer_zerop(value), type = boolean_type_node);
  if (!COMPARISON_CLASS_P(value))
    value = build2(NE_EXPR, boolean_type_node, value, build_zero_cst(type));
  const std::array<tree, 3> operands = operands_for(value, {gimple_bb(branch), branch});
  gimple_cond_set_condition(branch, TREE_CODE(value), operands[0], operands[1]);
}

void Editor::set_rhs(gimple *stmt, tree value) {
  if (auto *branch = dyn_cast<gcond *>(stmt)) {
    set_condition(branch, value);
  } else if (is_gimple_assign(stmt) && !stmt_ends_bb_p(stmt)) {
    const Place place = {gimple_bb(stmt), stmt};
    value = usable(value, TREE_TYPE(gimple_assign_lhs(stmt)));
    // A longer statement would be a new one, and a store takes a plain value.
    if (get_gimple_rhs_num_ops(TREE_CODE(value)) >= gimple_num_ops(stmt) ||
        writes_memory(stmt))
      value = operand_for(value, place);
    const auto [a, b, c] = operands_for(value, place);
    gimple_stmt_iterator at = gsi_for_stmt(stmt);
    gimple_assign_set_rhs_with_ops(&at, TREE_CODE(value), a, b, c);
    if (kind_of(value) == OperandKind::memory)
      drop_inlined_restrict(stmt);
  } else {
    refuse_("only a branch, or an assignment that cannot throw, can be modified");
  }
  update_stmt(stmt);
  forget_ranges(stmt);
  program_.changed(stmt);
  if (!variables_ && !each_name_used(stmt, [&](tree name) {
        return is_defined_for(program_, name, stmt, name);
      }))
    refuse_(needs_definition);
}

void Editor::set_operand(gimple *stmt, unsigned index, tree value) {
  tree old = operand_of(stmt, index), rhs = rhs_of(stmt);
  if (!old || !rhs || operand_of(stmt, 4))
    refuse_("the statement has no such operand that can be modified");
  if (gimple_assign_single_p(stmt))
    return set_rhs(stmt, value);
  TREE_OPERAND(rhs, index - 2) = usable(value, TREE_TYPE(old));
  set_rhs(stmt, rhs);
}

void Editor::set_opcode(gimple *stmt, Opcode opcode) {
  static constexpr std::pair<Opcode, Op> operators[] = {
      {Opcode::plus, Op::plus},
      {Opcode::minus, Op::minus},
      {Opcode::mult, Op::times},
      {Opcode::div, Op::divide},
      {Opcode::mod, Op::modulo},
      {Opcode::negate, Op::negate},
      {Opcode::bit_and, Op::bit_and},
      {Opcode::bit_or, Op::bit_or},
      {Opcode::bit_xor, Op::bit_xor},
      {Opcode::shift_left, Op::shift_left},
      {Opcode::shift_right, Op::shift_right}};
  tree a = operand_of(stmt, 2), b = operand_of(stmt, 3);
  tree value = opcode == Opcode::assign ? a : NULL_TREE;
  for (const auto &[known, op] : operators)
    if (known == opcode)
      value = arithmetic(op, a, b);
  if (!value || !is_gimple_assign(stmt))
    refuse_("the new opcode must be assign, or arithmetic that suits the operands");
  set_rhs(stmt, value);
}

} // namespace preplus::gospel
