#include "gimple-passes/signs/value-bounds.h"

#include "core/base/basics.h"

namespace preplus {

namespace {

// The definitions and branches that one proof may look at.
constexpr int max_steps = 2000;
constexpr int max_depth = 32;
constexpr int max_dominators = 24;
constexpr unsigned max_precision = 64;

struct Bounds {
  Weight low;
  Weight high;

  bool contains(const Bounds &other) const {
    return low <= other.low && other.high <= high;
  }
  bool is_number() const { return low == high; }
};

Bounds hull(const Bounds &a, const Bounds &b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

// Bounds that contradict each other belong to code that never runs.
Bounds narrowed(const Bounds &a, const Bounds &b) {
  const Bounds both = {std::max(a.low, b.low), std::min(a.high, b.high)};
  return both.low <= both.high ? both : a;
}

bool is_integer(tree x) {
  return INTEGRAL_TYPE_P(TREE_TYPE(x)) && TYPE_PRECISION(TREE_TYPE(x)) <= max_precision;
}

Bounds bounds_of_type(tree type) {
  const Weight values = Weight{1} << TYPE_PRECISION(type);
  return TYPE_UNSIGNED(type) ? Bounds{0, values - 1}
                             : Bounds{-values / 2, values / 2 - 1};
}

// The greatest number that has no more bits than VALUE.
Weight all_ones(Weight value) {
  Weight ones = 0;
  while (ones < value)
    ones = 2 * ones + 1;
  return ones;
}

std::optional<Bounds> product(const Bounds &a, const Bounds &b) {
  std::optional<Bounds> result;
  for (const Weight x : {a.low, a.high})
    for (const Weight y : {b.low, b.high}) {
      Weight corner;
      if (__builtin_mul_overflow(x, y, &corner))
        return std::nullopt;
      result = hull(result.value_or(Bounds{corner, corner}), {corner, corner});
    }
  return result;
}

// The result of CODE on unbounded integers, if anything is known of it.
std::optional<Bounds> exact_result(tree_code code, const Bounds &a, const Bounds &b,
                                   unsigned precision) {
  const bool no_signs = a.low >= 0 && b.low >= 0;
  const bool is_shift_count = Bounds{0, precision - 1}.contains(b);
  switch (code) {
  case PLUS_EXPR:
    return Bounds{a.low + b.low, a.high + b.high};
  case MINUS_EXPR:
    return Bounds{a.low - b.high, a.high - b.low};
  case MULT_EXPR:
    return product(a, b);
  case MIN_EXPR:
    return Bounds{std::min(a.low, b.low), std::min(a.high, b.high)};
  case MAX_EXPR:
    return Bounds{std::max(a.low, b.low), std::max(a.high, b.high)};
  case BIT_AND_EXPR:
    if (a.low >= 0 || b.low >= 0)
      return Bounds{0, no_signs ? std::min(a.high, b.high) : (a.low >= 0 ? a : b).high};
    break;
  case BIT_IOR_EXPR:
  case BIT_XOR_EXPR:
    if (no_signs)
      return Bounds{0, all_ones(std::max(a.high, b.high))};
    break;
  case LSHIFT_EXPR:
    if (is_shift_count)
      return product(a, {Weight{1} << b.low, Weight{1} << b.high});
    break;
  case RSHIFT_EXPR:
    if (is_shift_count)
      return hull({a.low >> b.low, a.high >> b.low},
                  {a.low >> b.high, a.high >> b.high});
    return hull(a, {0, 0});
  case TRUNC_DIV_EXPR:
  case EXACT_DIV_EXPR:
    if (no_signs)
      return Bounds{0, a.high / std::max<Weight>(b.low, 1)};
    break;
  case TRUNC_MOD_EXPR:
    if (a.low >= 0)
      return Bounds{0, b.low > 0 ? std::min(a.high, b.high - 1) : a.high};
    break;
  default:
    break;
  }
  return std::nullopt;
}

// What is left of ALL if `x CODE y' holds for some y in OTHER.
Bounds satisfying(Bounds all, tree_code code, const Bounds &other) {
  switch (code) {
  case LT_EXPR:
    return narrowed(all, {all.low, other.high - 1});
  case LE_EXPR:
    return narrowed(all, {all.low, other.high});
  case GT_EXPR:
    return narrowed(all, {other.low + 1, all.high});
  case GE_EXPR:
    return narrowed(all, {other.low, all.high});
  case EQ_EXPR:
    return narrowed(all, other);
  case NE_EXPR:
    if (other.is_number())
      return narrowed(
          all, {all.low + (all.low == other.low), all.high - (all.high == other.low)});
    return all;
  default:
    return all;
  }
}

// Whether X is NAME, converted to a type of the same width.
bool is_view_of(tree x, tree name) {
  if (TREE_CODE(x) != SSA_NAME)
    return false;
  gimple *definition = SSA_NAME_DEF_STMT(x);
  return is_gimple_assign(definition) &&
         CONVERT_EXPR_CODE_P(gimple_assign_rhs_code(definition)) &&
         gimple_assign_rhs1(definition) == name &&
         TYPE_PRECISION(TREE_TYPE(x)) == TYPE_PRECISION(TREE_TYPE(name));
}

class Prover {
public:
  // X must be an integer.
  Bounds in_block(tree x, basic_block bb) {
    Bounds bounds = anywhere(x);
    for (int i = 0; i < max_dominators && bb && TREE_CODE(x) == SSA_NAME &&
                    bb != gimple_bb(SSA_NAME_DEF_STMT(x));
         ++i, bb = get_immediate_dominator(CDI_DOMINATORS, bb))
      if (single_pred_p(bb))
        bounds = after_branch(x, bounds, single_pred_edge(bb));
    return bounds;
  }

private:
  Bounds after_branch(tree name, Bounds bounds, edge e) {
    if (!(e->flags & (EDGE_TRUE_VALUE | EDGE_FALSE_VALUE)) || --steps_left_ < 0)
      return bounds;
    auto *branch = safe_dyn_cast<gcond *>(gsi_stmt(gsi_last_nondebug_bb(e->src)));
    if (!branch || !is_integer(gimple_cond_lhs(branch)))
      return bounds;
    tree_code code = gimple_cond_code(branch);
    if (e->flags & EDGE_FALSE_VALUE)
      code = invert_tree_comparison(code, false);
    tree tested = gimple_cond_lhs(branch);
    tree other = gimple_cond_rhs(branch);
    if (other == name || is_view_of(other, name)) {
      std::swap(tested, other);
      code = swap_tree_comparison(code);
    }
    if (tested == name)
      return satisfying(bounds, code, in_block(other, e->src));
    if (!is_view_of(tested, name))
      return bounds;
    // The two are equal wherever the view's value fits both types.
    const Bounds view =
        satisfying(bounds_of_type(TREE_TYPE(tested)), code, in_block(other, e->src));
    return bounds_of_type(TREE_TYPE(name)).contains(view) ? narrowed(bounds, view)
                                                          : bounds;
  }

  Bounds anywhere(tree x) {
    if (TREE_CODE(x) == INTEGER_CST) {
      const Weight value = TYPE_UNSIGNED(TREE_TYPE(x))
                               ? Weight{wi::to_wide(x).to_uhwi()}
                               : Weight{wi::to_wide(x).to_shwi()};
      return {value, value};
    }
    if (const auto known = known_.find(x); known != known_.end())
      return known->second;
    Bounds bounds = bounds_of_type(TREE_TYPE(x));
    if (TREE_CODE(x) != SSA_NAME || --steps_left_ < 0 || depth_ == max_depth)
      return bounds;
    ++depth_;
    if (auto *phi = dyn_cast<gphi *>(SSA_NAME_DEF_STMT(x)))
      bounds = of_phi(phi);
    else if (auto *assignment = dyn_cast<gassign *>(SSA_NAME_DEF_STMT(x)))
      bounds = of_assignment(assignment).value_or(bounds);
    --depth_;
    learn(x, bounds);
    return bounds;
  }

  // By induction: if the top bit has been clear so far, and no edge then sets it, it is
  // always clear.
  Bounds of_phi(gphi *phi) {
    tree type = TREE_TYPE(gimple_phi_result(phi));
    const Bounds assumed = {0, (Weight{1} << (TYPE_PRECISION(type) - 1)) - 1};
    const std::size_t sure = learnt_.size();
    learn(gimple_phi_result(phi), assumed);
    std::optional<Bounds> all;
    for (edge e : gimple_bb(phi)->preds) {
      tree argument = PHI_ARG_DEF_FROM_EDGE(phi, e);
      const Bounds bounds = after_branch(argument, in_block(argument, e->src), e);
      all = hull(all.value_or(bounds), bounds);
      if (!assumed.contains(*all))
        break;
    }
    if (all && assumed.contains(*all))
      return *all;
    for (; learnt_.size() > sure; learnt_.pop_back())
      known_.erase(learnt_.back());
    return bounds_of_type(type);
  }

  std::optional<Bounds> of_assignment(gassign *stmt) {
    const tree_code code = gimple_assign_rhs_code(stmt);
    tree type = TREE_TYPE(gimple_assign_lhs(stmt));
    const auto operand = [&](unsigned i) {
      return in_block(gimple_op(stmt, i), gimple_bb(stmt));
    };
    std::optional<Bounds> exact;
    if (code == COND_EXPR)
      exact = hull(operand(2), operand(3));
    else if (!is_integer(gimple_assign_rhs1(stmt)))
      return std::nullopt;
    else if (code == SSA_NAME || code == INTEGER_CST || CONVERT_EXPR_CODE_P(code))
      exact = operand(1);
    else if (code == NEGATE_EXPR)
      exact = exact_result(MINUS_EXPR, {0, 0}, operand(1), TYPE_PRECISION(type));
    else if (gimple_assign_rhs_class(stmt) == GIMPLE_BINARY_RHS &&
             is_integer(gimple_assign_rhs2(stmt)))
      exact = exact_result(code, operand(1), operand(2), TYPE_PRECISION(type));

    const Bounds all = bounds_of_type(type);
    if (!exact || all.contains(*exact))
      return exact;
    const bool cannot_overflow =
        TYPE_OVERFLOW_UNDEFINED(type) &&
        (code == PLUS_EXPR || code == MINUS_EXPR || code == MULT_EXPR);
    return cannot_overflow ? narrowed(all, *exact) : all;
  }

  void learn(tree name, const Bounds &bounds) {
    known_.insert_or_assign(name, bounds);
    learnt_.push_back(name);
  }

  std::unordered_map<tree, Bounds> known_;
  // In order, so that what rests on a false assumption can be forgotten.
  std::vector<tree> learnt_;
  int steps_left_ = max_steps;
  int depth_ = 0;
};

} // namespace

bool is_never_negative(tree name, basic_block bb) {
  return is_integer(name) && Prover().in_block(name, bb).low >= 0;
}

} // namespace preplus
