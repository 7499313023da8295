#include "gimple-passes/signs/gimple-signs.h"

#include "gcc-support/cost/cost-model.h"
#include "gimple-passes/common/statements.h"
#include "gimple-passes/signs/value-bounds.h"
#include "gcc-support/target/traits.h"

namespace preplus {

namespace {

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

void drop_sign(gimple *stmt, tree &operand) {
  tree name = make_ssa_name(unsigned_type_for(TREE_TYPE(operand)));
  gimple *conversion = gimple_build_assign(name, NOP_EXPR, operand);
  gimple_set_location(conversion, gimple_location(stmt));
  gimple_stmt_iterator at = gsi_for_stmt(stmt);
  gsi_insert_before(&at, conversion, GSI_SAME_STMT);
  operand = name;
  update_stmt(stmt);
}

// Returns whether STMT now extends OPERAND by zeros.
bool try_dropping_sign(gimple *stmt, tree &operand, PassRun &run) {
  if (!is_never_negative(operand, gimple_bb(stmt))) {
    run.refuse(stmt, [&] {
      return spell(operand) +
             " keeps its sign: the statements do not show that it is never negative";
    });
    return false;
  }
  if (!run.admit(stmt, [&] { return "extended " + spell(operand) + " by zeros"; }))
    return false;
  drop_sign(stmt, operand);
  return true;
}

class SignsPass final : public Pass {
public:
  bool is_wanted() const override { return half_words_extend_by_zeros(); }

  void run(PassRun &run) override {
    calculate_dominance_info(CDI_DOMINATORS);
    const FunctionGraph graph;
    Weight before = 0;
    Weight after = 0;
    basic_block bb;
    FOR_EACH_BB_FN (bb, cfun)
      for_each_statement(bb, [&](gimple *stmt) {
        for (tree *operand : extended_operands(stmt)) {
          if (!gains_by_zeros(*operand))
            continue;
          before += graph.count(bb);
          if (graph.count(bb) < hot_count() || !try_dropping_sign(stmt, *operand, run))
            after += graph.count(bb);
        }
      });
    run.set_evaluations(before, after);
    if (run.transformations() != 0)
      run.set("proof", "proved");
  }
};

} // namespace

std::unique_ptr<Pass> make_signs_pass() { return std::make_unique<SignsPass>(); }

} // namespace preplus
