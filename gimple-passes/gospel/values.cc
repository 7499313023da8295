#include "gimple-passes/gospel/values.h"

namespace preplus::gospel {

namespace {

constexpr int number_bits = 128;

bool takes_one_operand(Op op) {
  return op == Op::negate || op == Op::abs || op == Op::log2;
}

tree exact_arithmetic(Op op, const widest_int &a, const widest_int &b) {
  const bool shifts = wi::ltu_p(b, number_bits);
  wi::overflow_type overflow = wi::OVF_NONE;
  switch (op) {
  case Op::plus:
    return number(a + b);
  case Op::minus:
    return number(a - b);
  case Op::times: {
    const widest_int product = wi::smul(a, b, &overflow);
    return overflow ? NULL_TREE : number(product);
  }
  case Op::divide:
    return b == 0 ? NULL_TREE : number(wi::sdiv_trunc(a, b));
  case Op::modulo:
    return b == 0 ? NULL_TREE : number(wi::smod_trunc(a, b));
  case Op::shift_left:
    return shifts ? exact_arithmetic(Op::times, a, wi::lshift(widest_int(1), b))
                  : NULL_TREE;
  case Op::shift_right:
    return shifts ? number(wi::arshift(a, b)) : NULL_TREE;
  case Op::bit_and:
    return number(a & b);
  case Op::bit_or:
    return number(a | b);
  case Op::bit_xor:
    return number(a ^ b);
  case Op::min:
    return number(wi::smin(a, b));
  case Op::max:
    return number(wi::smax(a, b));
  case Op::negate:
    return number(-a);
  case Op::abs:
    return number(wi::abs(a));
  default:
    return a > 0 ? number(wi::floor_log2(a)) : NULL_TREE;
  }
}

// ERROR_MARK where there is no such operation.
tree_code code_for(Op op, tree type) {
  struct Row {
    Op op;
    tree_code integer, real;
  };
  static constexpr Row rows[] = {
      {Op::plus, PLUS_EXPR, PLUS_EXPR},
      {Op::minus, MINUS_EXPR, MINUS_EXPR},
      {Op::times, MULT_EXPR, MULT_EXPR},
      {Op::divide, TRUNC_DIV_EXPR, RDIV_EXPR},
      {Op::negate, NEGATE_EXPR, NEGATE_EXPR},
      {Op::abs, ABS_EXPR, ABS_EXPR},
      {Op::modulo, TRUNC_MOD_EXPR, ERROR_MARK},
      {Op::bit_and, BIT_AND_EXPR, ERROR_MARK},
      {Op::bit_or, BIT_IOR_EXPR, ERROR_MARK},
      {Op::bit_xor, BIT_XOR_EXPR, ERROR_MARK},
      {Op::shift_left, LSHIFT_EXPR, ERROR_MARK},
      {Op::min, MIN_EXPR, ERROR_MARK},
      {Op::shift_right, RSHIFT_EXPR, ERROR_MARK},
      {Op::max, MAX_EXPR, ERROR_MARK},
  };
  for (const Row &row : rows)
    if (row.op == op && (INTEGRAL_TYPE_P(type) || SCALAR_FLOAT_TYPE_P(type)))
      return INTEGRAL_TYPE_P(type) ? row.integer : row.real;
  return ERROR_MARK;
}

// A `void *' can hold the address of a function, but needs a conversion to give it
// back.
bool are_convertible(tree a, tree b) {
  if (POINTER_TYPE_P(a) && POINTER_TYPE_P(b))
    return TYPE_ADDR_SPACE(TREE_TYPE(a)) == TYPE_ADDR_SPACE(TREE_TYPE(b));
  return INTEGRAL_TYPE_P(a) && INTEGRAL_TYPE_P(b);
}

// As `converted', but a number wraps round an unsigned type, as in `i + -1'.
tree as_operand(tree value, tree type) {
  const bool wraps = is_number(value) && INTEGRAL_TYPE_P(type) && TYPE_UNSIGNED(type);
  return wraps ? wide_int_to_tree(type, wi::to_widest(value)) : converted(value, type);
}

tree pointer_arithmetic(Op op, tree pointer, tree bytes) {
  if ((op != Op::plus && op != Op::minus) || !INTEGRAL_TYPE_P(TREE_TYPE(bytes)))
    return NULL_TREE;
  tree offset = as_operand(bytes, sizetype);
  if (op == Op::minus)
    offset = as_operand(arithmetic(Op::negate, offset), sizetype);
  return build2(POINTER_PLUS_EXPR, TREE_TYPE(pointer), pointer, offset);
}

} // namespace

tree number(const widest_int &value) {
  return wi::min_precision(value, SIGNED) <= number_bits
             ? wide_int_to_tree(intTI_type_node, value)
             : NULL_TREE;
}

bool fits(const widest_int &value, tree type) {
  return (INTEGRAL_TYPE_P(type) || POINTER_TYPE_P(type)) &&
         (value >= 0 || !TYPE_UNSIGNED(type)) &&
         wi::min_precision(value, TYPE_SIGN(type)) <= TYPE_PRECISION(type);
}

tree converted(tree value, tree type) {
  if (!value || useless_type_conversion_p(type, TREE_TYPE(value)))
    return value;
  if (!is_number(value))
    return are_convertible(type, TREE_TYPE(value)) ? build1(NOP_EXPR, type, value)
                                                   : NULL_TREE;
  if (SCALAR_FLOAT_TYPE_P(type))
    return build_real_from_int_cst(type, value);
  return fits(wi::to_widest(value), type) ? wide_int_to_tree(type, wi::to_widest(value))
                                          : NULL_TREE;
}

tree arithmetic(Op op, tree a, tree b) {
  if (takes_one_operand(op))
    b = a;
  if (!a || !b)
    return NULL_TREE;
  if (is_number(a) && is_number(b))
    return exact_arithmetic(op, wi::to_widest(a), wi::to_widest(b));
  if (POINTER_TYPE_P(TREE_TYPE(a)))
    return pointer_arithmetic(op, a, b);
  tree type = TYPE_MAIN_VARIANT(TREE_TYPE(is_number(a) ? b : a));
  const tree_code code = code_for(op, type);
  if (code == ERROR_MARK)
    return NULL_TREE;
  if (takes_one_operand(op))
    return code == ABS_EXPR && TYPE_UNSIGNED(type) ? a : build1(code, type, a);
  a = as_operand(a, type);
  b = as_operand(b, type);
  return a && b ? build2(code, type, a, b) : NULL_TREE;
}

tree evaluated(tree value) {
  if (!value || kind_of(value) == OperandKind::constant)
    return value;
  const bool is_unary = UNARY_CLASS_P(value);
  if (!is_unary && !BINARY_CLASS_P(value) && !COMPARISON_CLASS_P(value))
    return NULL_TREE;
  tree a = evaluated(TREE_OPERAND(value, 0));
  tree b = is_unary ? a : evaluated(TREE_OPERAND(value, 1));
  if (!a || !b)
    return NULL_TREE;
  tree type = TREE_TYPE(value);
  tree result = is_unary ? fold_unary(TREE_CODE(value), type, a)
                         : fold_binary(TREE_CODE(value), type, a, b);
  return result && CONSTANT_CLASS_P(result) && !TREE_OVERFLOW(result) &&
                 useless_type_conversion_p(type, TREE_TYPE(result))
             ? result
             : NULL_TREE;
}

bool are_equal(tree a, tree b) {
  if (is_number(a) && is_number(b))
    return wi::to_widest(a) == wi::to_widest(b);
  return a && b && TREE_CODE(a) == TREE_CODE(b) &&
         types_compatible_p(TREE_TYPE(a), TREE_TYPE(b)) && operand_equal_p(a, b, 0);
}

OperandKind kind_of(tree value) {
  if (!value)
    return OperandKind::none;
  if (is_gimple_reg(value))
    return OperandKind::variable;
  if (CONSTANT_CLASS_P(value) && TREE_CODE(value) != STRING_CST)
    return OperandKind::constant;
  if (TREE_CODE(value) == ADDR_EXPR)
    return OperandKind::address;
  while (handled_component_p(value) || TREE_CODE(value) == WITH_SIZE_EXPR)
    value = TREE_OPERAND(value, 0);
  return DECL_P(value) || REFERENCE_CLASS_P(value) || TREE_CODE(value) == STRING_CST
             ? OperandKind::memory
             : OperandKind::expression;
}

void for_each_name(tree *value, const std::function<void(tree *)> &visit) {
  using Visit = std::function<void(tree *)>;
  const auto look = [](tree *place, int *descend, void *data) {
    *descend = !TYPE_P(*place) && TREE_CODE(*place) != SSA_NAME;
    if (TREE_CODE(*place) == SSA_NAME)
      (*static_cast<Visit *>(data))(place);
    return NULL_TREE;
  };
  walk_tree(value, +look, const_cast<Visit *>(&visit), nullptr);
}

} // namespace preplus::gospel
