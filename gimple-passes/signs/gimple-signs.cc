#include "gimple-passes/signs/gimple-signs.h"

#include "gcc-support/report/remarks.h"
#include "gcc-support/report/statistics.h"
#include "gcc-support/cost/cost-model.h"
#include "gcc-support/trials/trials.h"
#include "gimple-passes/common/statements.h"
#include "gimple-passes/signs/value-bounds.h"

namespace preplus {

namespace {

constexpr char pass_name[] = "gimple-signs";

// A load extends either way for nothing, and an argument neither way.  GCC's range only
// proposes NAME; see value-bounds.h.
bool gains_by_zeros(tree name) {
  if (TREE_CODE(name) != SSA_NAME || TREE_CODE(TREE_TYPE(name)) != INTEGER_TYPE ||
      TYPE_UNSIGNED(TREE_TYPE(name)) ||
      2 * TYPE_PRECISION(TREE_TYPE(name)) != BITS_PER_WORD)
    return false;
  gimple *definition = SSA_NAME_DEF_STMT(name);
  constexpr int never_negative = 1;
  return (gimple_code(definition) == GIMPLE_PHI ||
          (is_gimple_assign(definition) && !gimple_assign_load_p(definition))) &&
         get_range_pos_neg(name) == never_negative;
}

// The operands that STMT extends: that of a conversion, and the indices of arrays.
std::vector<tree *> extended_operands(gimple *stmt) {
  std::vector<tree *> operands;
  if (!is_gimple_assign(stmt) || gimple_clobber_p(stmt))
    return operands;
  tree type = TREE_TYPE(gimple_assign_lhs(stmt));
  if (CONVERT_EXPR_CODE_P(gimple_assign_rhs_code(stmt)) && INTEGRAL_TYPE_P(type) &&
      TYPE_PRECISION(type) == BITS_PER_WORD)
    operands.push_back(gimple_assign_rhs1_ptr(stmt));
  if (!gimple_assign_single_p(stmt))
    return operands;
  for (tree ref : {gimple_assign_lhs(stmt), gimple_assign_rhs1(stmt)})
    for (ref = TREE_CODE(ref) == ADDR_EXPR ? TREE_OPERAND(ref, 0) : ref;
         handled_component_p(ref); ref = TREE_OPERAND(ref, 0))
      if (TREE_CODE(ref) == ARRAY_REF && integer_zerop(array_ref_low_bound(ref)))
        operands.push_back(&TREE_OPERAND(ref, 1));
  return operands;
}

bool is_proved(gimple *stmt, tree operand) {
  if (is_never_negative(operand, gimple_bb(stmt)))
    return true;
  if (remarks_wanted())
    remark_refused(stmt, spell(operand) + " keeps its sign: the statements do not show "
                                          "that it is never negative");
  return false;
}

void drop_sign(gimple *stmt, tree &operand) {
  if (remarks_wanted())
    remark_transformation(stmt, pass_name, "extended " + spell(operand) + " by zeros");
  tree name = make_ssa_name(unsigned_type_for(TREE_TYPE(operand)));
  gimple *conversion = gimple_build_assign(name, NOP_EXPR, operand);
  gimple_set_location(conversion, gimple_location(stmt));
  gimple_stmt_iterator at = gsi_for_stmt(stmt);
  gsi_insert_before(&at, conversion, GSI_SAME_STMT);
  operand = name;
  update_stmt(stmt);
}

const pass_data extension_pass_data = {
    GIMPLE_PASS,
    "preplus_signs",
    OPTGROUP_OTHER,
    TV_TREE_PRE,
    PROP_cfg | PROP_ssa,
    0,
    0,
    0,
    0,
};

class ExtensionPass final : public gimple_opt_pass {
public:
  explicit ExtensionPass(gcc::context *context)
      : gimple_opt_pass(extension_pass_data, context) {}

  // Where all arithmetic is on whole words, it clears no upper half.
  bool gate(function *) override {
    return !WORD_REGISTER_OPERATIONS && BITS_PER_WORD == 64 && auto_applies();
  }

  unsigned execute(function *fun) override {
    calculate_dominance_info(CDI_DOMINATORS);
    const FunctionGraph graph;
    Weight before = 0;
    Weight after = 0;
    std::size_t changed = 0;
    basic_block bb;
    FOR_EACH_BB_FN (bb, fun)
      for_each_statement(bb, [&](gimple *stmt) {
        for (tree *operand : extended_operands(stmt)) {
          if (!gains_by_zeros(*operand))
            continue;
          before += graph.count(bb);
          if (graph.count(bb) >= hot_count() && is_proved(stmt, *operand) &&
              admit_transformation()) {
            drop_sign(stmt, *operand);
            ++changed;
          } else {
            after += graph.count(bb);
          }
        }
      });
    if (statistics_wanted())
      StatisticsRow(pass_name, before, after).set("transformations", changed);
    return 0;
  }
};

} // namespace

opt_pass *make_extension_pass(gcc::context *context) {
  return new ExtensionPass(context);
}

} // namespace preplus
