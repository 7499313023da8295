#include "gimple-passes/common/access.h"

#include "gimple-passes/common/statements.h"

namespace preplus {

namespace {

bool is_indirection(tree x) {
  return TREE_CODE(x) == MEM_REF || TREE_CODE(x) == TARGET_MEM_REF;
}

bool add_scaled(Access &access, tree value, std::optional<std::int64_t> stride) {
  if (!value)
    return true;
  if (!stride)
    return false;
  if (TREE_CODE(value) == SSA_NAME) {
    access.variables.push_back({value, *stride});
    return is_free_operand(value);
  }
  const std::optional<std::int64_t> constant = small_constant(value);
  access.offset += constant.value_or(0) * *stride;
  return constant && std::abs(access.offset) <= max_offset;
}

bool set_object(Access &access, tree object) {
  access.object = object;
  return TREE_CODE(object) == PARM_DECL || TREE_CODE(object) == RESULT_DECL ||
         (VAR_P(object) && !DECL_HARD_REGISTER(object));
}

bool parse_indirection(Access &access, tree x) {
  tree base = TREE_OPERAND(x, 0);
  const bool has_base =
      TREE_CODE(base) == ADDR_EXPR
          ? set_object(access, TREE_OPERAND(base, 0))
          : TREE_CODE(base) == SSA_NAME && add_scaled(access, base, 1);
  if (!has_base || !add_scaled(access, TREE_OPERAND(x, 1), 1))
    return false;
  return TREE_CODE(x) == MEM_REF ||
         (add_scaled(access, TMR_INDEX(x),
                     TMR_STEP(x) ? small_constant(TMR_STEP(x)) : 1) &&
          add_scaled(access, TMR_INDEX2(x), 1));
}

// Meets the variables in the order of replace_variables.
bool parse_part(Access &access, tree x) {
  if (is_indirection(x))
    return parse_indirection(access, x);
  if (!handled_component_p(x))
    return set_object(access, x);
  if (!parse_part(access, TREE_OPERAND(x, 0)))
    return false;
  if (TREE_CODE(x) == COMPONENT_REF) {
    tree field = TREE_OPERAND(x, 1);
    return !DECL_BIT_FIELD(field) && !TREE_OPERAND(x, 2) &&
           TREE_CODE(DECL_FIELD_OFFSET(field)) == INTEGER_CST &&
           add_scaled(access, byte_position(field), 1);
  }
  if (TREE_CODE(x) != ARRAY_REF || TREE_OPERAND(x, 2) || TREE_OPERAND(x, 3))
    return false;
  const std::optional<std::int64_t> stride = small_constant(array_ref_element_size(x));
  tree first = array_ref_low_bound(x);
  return stride && TREE_CODE(first) == INTEGER_CST &&
         add_scaled(access, first, -*stride) &&
         add_scaled(access, TREE_OPERAND(x, 1), stride);
}

void replace_variables(tree x, const tree *&next) {
  if (!is_indirection(x) && !handled_component_p(x))
    return;
  for (int i = 0; i < TREE_OPERAND_LENGTH(x); ++i)
    if (tree &operand = TREE_OPERAND(x, i); operand && TREE_CODE(operand) == SSA_NAME)
      operand = *next++;
    else if (i == 0)
      replace_variables(operand, next);
}

// Clique 1 is the function's own `restrict'; the others hold only in an inlined body.
bool has_lasting_clique(tree indirection) {
  return MR_DEPENDENCE_CLIQUE(indirection) == 1;
}

unsigned lasting_dependence(tree indirection) {
  return has_lasting_clique(indirection) ? 1 + MR_DEPENDENCE_BASE(indirection) : 0;
}

tree with_alias_type(tree copy, tree pointer) {
  tree *base = &copy;
  while (handled_component_p(*base))
    base = &TREE_OPERAND(*base, 0);
  if (is_indirection(*base)) {
    TREE_OPERAND(*base, 1) = fold_convert(pointer, TREE_OPERAND(*base, 1));
    MR_DEPENDENCE_CLIQUE(*base) = MR_DEPENDENCE_BASE(*base) = 0;
  } else {
    *base = build2(MEM_REF, TREE_TYPE(*base), build_fold_addr_expr(*base),
                   build_zero_cst(pointer));
  }
  return copy;
}

} // namespace

std::optional<std::int64_t> small_constant(tree x) {
  if (!x || TREE_CODE(x) != INTEGER_CST)
    return std::nullopt;
  // An offset may be negative even though its type has no sign.
  const bool is_offset = TYPE_PRECISION(TREE_TYPE(x)) >= TYPE_PRECISION(sizetype);
  const widest_int value =
      widest_int::from(wi::to_wide(x), is_offset ? SIGNED : TYPE_SIGN(TREE_TYPE(x)));
  if (wi::lts_p(value, -max_offset) || wi::gts_p(value, max_offset))
    return std::nullopt;
  return value.to_shwi();
}

std::optional<Access> parse_place(tree reference) {
  Access access;
  return parse_part(access, reference) ? std::optional(access) : std::nullopt;
}

std::optional<Access> parse_access(tree reference) {
  tree type = TREE_TYPE(reference);
  Access access;
  access.reference = reference;
  access.size = int_size_in_bytes(type);
  if (access.size <= 0 || access.size > max_offset || TREE_THIS_VOLATILE(reference) ||
      !ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(type)) || !parse_part(access, reference) ||
      !ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(get_base_address(reference)))) ||
      reverse_storage_order_for_component_p(reference))
    return std::nullopt;
  access.is_aligned = !STRICT_ALIGNMENT ||
                      get_object_alignment(reference) >= access.size * BITS_PER_UNIT;
  return access;
}

std::optional<std::pair<tree, std::int64_t>> parse_field_address(tree address) {
  Access access;
  if (TREE_CODE(address) != ADDR_EXPR ||
      !parse_part(access, TREE_OPERAND(address, 0)) || access.object ||
      access.variables.size() != 1 ||
      !useless_type_conversion_p(TREE_TYPE(address),
                                 TREE_TYPE(access.variables[0].name)))
    return std::nullopt;
  return std::pair(access.variables[0].name, access.offset);
}

bool same_shape(tree a, tree b) {
  if (!a || !b || TREE_CODE(a) != TREE_CODE(b))
    return a == b;
  if (TREE_CODE(a) == SSA_NAME)
    return true;
  if (TREE_TYPE(a) != TREE_TYPE(b))
    return false;
  if (!EXPR_P(a))
    return a == b || (TREE_CODE(a) == INTEGER_CST && tree_int_cst_equal(a, b));
  if (is_indirection(a) && lasting_dependence(a) != lasting_dependence(b))
    return false;
  for (int i = 0; i < TREE_OPERAND_LENGTH(a); ++i)
    if (!same_shape(TREE_OPERAND(a, i), TREE_OPERAND(b, i)))
      return false;
  return true;
}

tree portable_copy(tree reference, const std::vector<tree> &variables) {
  tree copy = unshare_expr_without_location(reference);
  if (const tree *next = variables.data(); !variables.empty())
    replace_variables(copy, next);
  for (tree x = copy; is_indirection(x) || handled_component_p(x);
       x = TREE_OPERAND(x, 0)) {
    if (is_indirection(x) || TREE_CODE(x) == ARRAY_REF)
      TREE_THIS_NOTRAP(x) = 0;
    if (is_indirection(x) && !has_lasting_clique(x))
      MR_DEPENDENCE_CLIQUE(x) = MR_DEPENDENCE_BASE(x) = 0;
  }
  return copy;
}

tree untyped(tree copy) {
  return with_alias_type(copy,
                         build_pointer_type_for_mode(char_type_node, ptr_mode, true));
}

// GCC's PRE makes one load for fields of different structures at one address, and gives
// it the first structure's type.  Only the type of the field itself can be believed.
tree trusted_reference(gimple *load) {
  tree reference = gimple_assign_rhs1(load);
  tree name = SSA_NAME_IDENTIFIER(gimple_assign_lhs(load));
  tree type = TREE_TYPE(reference);
  if (!name || !id_equal(name, "pretmp") || !handled_component_p(reference))
    return reference;
  tree copy = portable_copy(reference);
  return get_alias_set(reference) == get_alias_set(type)
             ? with_alias_type(copy, build_pointer_type(type))
             : untyped(copy);
}

bool lies_inside(tree object, std::int64_t offset, std::int64_t size) {
  const std::optional<std::int64_t> extent = small_constant(DECL_SIZE_UNIT(object));
  // The test of traps finds a weak symbol that may be undefined.
  return extent && offset >= 0 && offset + size <= *extent &&
         !tree_could_trap_p(object);
}

} // namespace preplus
