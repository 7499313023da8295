#include "gimple-passes/gospel/references.h"

namespace preplus::gospel {

namespace {

// What the analysis of one reference is charged.
constexpr int analysis_steps = 20;

bool varies_in(tree x, class loop *loop) {
  bool varies = false;
  if (loop)
    for_each_name(
        &x, [&](tree *name) { varies |= is_inside(SSA_NAME_DEF_STMT(*name), loop); });
  return varies;
}

unsigned clique_of(tree base) {
  return TREE_CODE(base) == MEM_REF ? MR_DEPENDENCE_CLIQUE(base) : 0;
}

// The `restrict' of a function that was inlined into a loop holds for one iteration.
bool restrict_holds(tree base, class loop *across) {
  return !across || clique_of(base) <= 1 || clique_of(base) == across->owned_clique;
}

// Whether the whole objects may be the same.
bool may_be_one_object(tree a, tree b) {
  if (DECL_P(a) && DECL_P(b))
    return compare_base_decls(a, b) != 0;
  const auto address = [](tree base) {
    return DECL_P(base)                 ? build_fold_addr_expr(base)
           : TREE_CODE(base) == MEM_REF ? TREE_OPERAND(base, 0)
                                        : NULL_TREE;
  };
  return !address(a) || !address(b) || ptr_derefs_may_alias_p(address(a), address(b));
}

// Whether CALL, which may be an asm or a return, touches the place of OTHER.
bool call_may_touch(const Reference &call, const Reference &other, class loop *across,
                    bool by_type) {
  tree base = get_base_address(other.place);
  const bool varies = varies_in(other.place, across);
  // GCC follows the pointers that a built-in function takes.
  if (!base || (varies && !DECL_P(base)) || !restrict_holds(base, across))
    return true;
  tree place = varies ? base : other.place;
  by_type &= !varies;
  return call.writes ? stmt_may_clobber_ref_p(call.stmt, place, by_type)
                     : ref_maybe_used_by_stmt_p(call.stmt, place, by_type);
}

std::optional<std::int64_t> small(tree x) {
  if (!is_number(x))
    return std::nullopt;
  const widest_int value = widest_int::from(wi::to_wide(x), SIGNED);
  return wi::abs(value) <= max_coefficient
             ? std::optional<std::int64_t>(value.to_shwi())
             : std::nullopt;
}

bool may_wrap(tree evolution, gimple *stmt) {
  tree type = TREE_TYPE(evolution);
  if (TYPE_PRECISION(type) >= TYPE_PRECISION(sizetype) || TYPE_OVERFLOW_UNDEFINED(type))
    return false;
  return TREE_CODE(CHREC_LEFT(evolution)) == POLYNOMIAL_CHREC ||
         scev_probably_wraps_p(NULL_TREE, CHREC_LEFT(evolution), CHREC_RIGHT(evolution),
                               stmt, get_chrec_loop(evolution), false);
}

// The units of storage of two bit-fields may overlap, though their bits do not.
bool has_bit_field(tree place) {
  for (; handled_component_p(place); place = TREE_OPERAND(place, 0))
    if (TREE_CODE(place) == COMPONENT_REF && DECL_BIT_FIELD(TREE_OPERAND(place, 1)))
      return true;
  return false;
}

} // namespace

std::optional<Reference> reference_of(gimple *stmt, bool writes) {
  if (!(writes ? writes_memory(stmt) : reads_memory(stmt)))
    return std::nullopt;
  tree place = is_gimple_assign(stmt) ? gimple_op(stmt, writes ? 0 : 1) : NULL_TREE;
  return Reference{stmt, place, writes};
}

bool may_overlap(const Reference &a, const Reference &b,
                 const std::pair<class loop *, class loop *> &across) {
  // A store may change the type of its bytes, so types tell only about a later load.
  const bool by_type = !b.writes;
  if (!a.place || !b.place)
    return a.place   ? call_may_touch(b, a, across.first, by_type)
           : b.place ? call_may_touch(a, b, across.second, by_type)
                     : true;
  tree first = get_base_address(a.place), second = get_base_address(b.place);
  if (!first || !second)
    return true;
  const bool keeps_restrict =
      clique_of(first) != clique_of(second) ||
      (restrict_holds(first, across.first) && restrict_holds(second, across.second));
  if (keeps_restrict &&
      !(varies_in(a.place, across.first) && varies_in(b.place, across.second)))
    return refs_may_alias_p(a.place, b.place, by_type);
  if (keeps_restrict && clique_of(first) != 0 &&
      clique_of(first) == clique_of(second) &&
      MR_DEPENDENCE_BASE(first) != MR_DEPENDENCE_BASE(second))
    return false;
  if (by_type && TREE_CODE(first) == MEM_REF && TREE_CODE(second) == MEM_REF &&
      !operand_equal_p(TREE_OPERAND(first, 0), TREE_OPERAND(second, 0), 0) &&
      !alias_sets_conflict_p(get_alias_set(a.place), get_alias_set(b.place)))
    return false;
  return may_be_one_object(first, second);
}

std::optional<Subscripts::Affine> Subscripts::affine_form(tree evolution, gimple *stmt,
                                                          class loop *nest) {
  Affine form = {};
  if (chrec_contains_undetermined(evolution))
    return std::nullopt;
  for (; TREE_CODE(evolution) == POLYNOMIAL_CHREC; evolution = CHREC_LEFT(evolution)) {
    class loop *loop = get_chrec_loop(evolution);
    const std::optional<std::int64_t> step = small(CHREC_RIGHT(evolution));
    if (!step || !is_inside(stmt, loop) || may_wrap(evolution, stmt))
      return std::nullopt;
    form.steps.emplace_back(loop, *step);
  }
  if (tree_contains_chrecs(evolution, nullptr) || varies_in(evolution, nest))
    return std::nullopt;
  tree offset;
  split_constant_offset(evolution, &form.symbol, &offset);
  if (!small(offset))
    return std::nullopt;
  form.offset = *small(offset);
  return form;
}

const Subscripts::Indexed &Subscripts::analyse(const Reference &reference,
                                               class loop *nest) {
  const auto [at, is_new] =
      known_.try_emplace({reference.stmt, reference.writes, nest});
  Indexed &result = at->second;
  if (!is_new || has_bit_field(reference.place) || gimple_clobber_p(reference.stmt) ||
      TREE_CODE(reference.place) == WITH_SIZE_EXPR)
    return result;
  program_.budget.spend(analysis_steps);
  program_.need_evolutions();
  data_reference *found =
      create_data_ref(loop_preheader_edge(nest), gimple_bb(reference.stmt)->loop_father,
                      reference.place, reference.stmt, !reference.writes, false);
  tree base = DR_BASE_OBJECT(found);
  result.steps_pointer = DR_UNCONSTRAINED_BASE(found);
  for (unsigned i = DR_NUM_DIMENSIONS(found); i-- > 0;)
    result.dimensions.push_back(
        affine_form(DR_ACCESS_FN(found, i), reference.stmt, nest));
  free_data_ref(found);
  if (varies_in(base, nest) || chrec_contains_undetermined(base) ||
      tree_contains_chrecs(base, nullptr))
    return result;

  // A pointer that steps by less than its object makes partial overlaps.
  if (result.steps_pointer) {
    const std::int64_t size = small(TYPE_SIZE_UNIT(TREE_TYPE(base))).value_or(0);
    const std::optional<Affine> &bytes = result.dimensions[0];
    if (size == 0 || !bytes || !integer_zerop(bytes->symbol) ||
        bytes->offset % size != 0 ||
        std::any_of(bytes->steps.begin(), bytes->steps.end(),
                    [&](const auto &step) { return step.second % size != 0; }))
      return result;
  }
  result.base = base;
  return result;
}

std::optional<std::int64_t> Subscripts::trips(class loop *loop) {
  const Counter *counter = loops_.counter(loop);
  const std::optional<std::int64_t> count =
      counter ? small(counter->trips()) : std::nullopt;
  // The header runs even if the body does not.
  return count == 0 ? std::nullopt : count;
}

bool Subscripts::may_be_equal(const Affine &a, const Affine &b,
                              const std::vector<Crossing> &crossings) {
  if (!are_equal(a.symbol, b.symbol))
    return true;
  std::vector<LoopTerm> terms;
  terms.reserve(crossings.size());
  for (const Crossing &crossing : crossings) {
    const std::optional<std::int64_t> count = trips(crossing.source);
    terms.push_back({0, 0, count == trips(crossing.sink) ? count : std::nullopt,
                     crossing.direction});
  }
  for (const bool is_source : {true, false})
    for (const auto &[loop, step] : (is_source ? a : b).steps) {
      std::size_t i = 0;
      while (i < crossings.size() &&
             (is_source ? crossings[i].source : crossings[i].sink) != loop)
        ++i;
      LoopTerm &term = i < crossings.size()
                           ? terms[i]
                           : terms.emplace_back(LoopTerm{0, 0, trips(loop)});
      (is_source ? term.source_step : term.sink_step) = step;
    }
  return subscripts_may_meet(terms, b.offset - a.offset);
}

bool Subscripts::may_meet(const Reference &a, const Reference &b,
                          const std::vector<Crossing> &crossings) {
  if (!a.place || !b.place || crossings.empty())
    return true;
  if (version_ != program_.version())
    known_.clear();
  version_ = program_.version();
  const Indexed &first = analyse(a, crossings[0].source);
  const Indexed &second = analyse(b, crossings[0].sink);
  if (!are_equal(first.base, second.base) ||
      first.steps_pointer != second.steps_pointer)
    return true;
  for (std::size_t i = 0;
       i < std::min(first.dimensions.size(), second.dimensions.size()); ++i)
    if (first.dimensions[i] && second.dimensions[i] &&
        !may_be_equal(*first.dimensions[i], *second.dimensions[i], crossings))
      return false;
  return true;
}

} // namespace preplus::gospel
