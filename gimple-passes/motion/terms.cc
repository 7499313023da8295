#include "gimple-passes/motion/terms.h"

#include "gimple-passes/common/statements.h"

namespace preplus {

namespace {

// A deeper chain is cut by a leaf, which bounds every recursion over terms.
constexpr unsigned max_depth = 24;
// The stores that one load may ask the alias oracle about.
constexpr unsigned max_alias_queries = 100;
// The leaders of one value that a search looks at.
constexpr std::size_t max_leaders = 64;

// The variables that an address is opened up into.
constexpr std::size_t max_sum_parts = 6;

// A key identifies trees by address, but nothing depends on the order of keys.
std::int64_t identity(const_tree x) { return reinterpret_cast<std::intptr_t>(x); }

bool is_phi_result(tree name) {
  return gimple_code(SSA_NAME_DEF_STMT(name)) == GIMPLE_PHI;
}

bool is_addition(tree_code code) {
  return code == PLUS_EXPR || code == POINTER_PLUS_EXPR;
}

bool is_address_wide(tree type) {
  return !FLOAT_TYPE_P(type) && TYPE_PRECISION(type) == TYPE_PRECISION(sizetype);
}

// Without signed zeros, operand_equal_p takes 0.0 for -0.0, but their bits differ.
bool same_constant(tree a, tree b) {
  return operand_equal_p(a, b, 0) &&
         (!FLOAT_TYPE_P(TREE_TYPE(a)) || initializer_zerop(a) == initializer_zerop(b));
}

// The earliest state that MEMORY leads back to without a store to REFERENCE.
tree state_of(tree reference, tree memory, Evidence evidence) {
  ao_ref ref;
  ao_ref_init(&ref, reference);
  const auto note = [](ao_ref *, tree state, void *last) -> void * {
    *static_cast<tree *>(last) = state;
    return nullptr;
  };
  tree last = memory;
  walk_unaliased_states(&ref, memory, evidence == Evidence::types, note,
                        max_alias_queries, &last);
  return last;
}

} // namespace

Terms::Terms(const FunctionGraph &graph)
    : rank_(graph.flow().ranks()), memory_after_(graph.flow().num_blocks()) {
  if (tree memory = gimple_vop(cfun))
    memory_after_[ENTRY_BLOCK] = ssa_default_def(cfun, memory);
  for (const BlockId b : graph.flow().order()) {
    basic_block bb = FunctionGraph::gcc_block(b);
    if (!bb || b < NUM_FIXED_BLOCKS)
      continue;
    tree &memory = memory_after_[b];
    gphi *phi = get_virtual_phi(bb);
    memory = phi ? gimple_phi_result(phi)
                 : memory_after(get_immediate_dominator(CDI_DOMINATORS, bb));
    for_each_statement(bb, [&](gimple *stmt) {
      if (is_movable(stmt))
        number_statement(stmt);
      if (gimple_vdef(stmt))
        memory = gimple_vdef(stmt);
    });
  }
}

void Terms::number_statement(gimple *stmt) {
  tree result = gimple_assign_lhs(stmt);
  tree first = gimple_assign_rhs1(stmt);
  TermId term = no_id;
  if (gimple_vuse(stmt)) {
    tree reference = trusted_reference(stmt);
    term =
        make_load(address_of(reference), state_of(portable_copy(reference),
                                                  gimple_vuse(stmt), Evidence::types));
  } else if (const auto field = parse_field_address(first)) {
    term = make_operation(POINTER_PLUS_EXPR, TREE_TYPE(result),
                          {of(field->first), of(size_int(field->second))});
  } else if (gimple_assign_single_p(stmt)) {
    term = of(first);
  } else {
    std::vector<TermId> operands;
    for (unsigned i = 1; i < gimple_num_ops(stmt); ++i)
      operands.push_back(of(gimple_op(stmt, i)));
    term = make_operation(gimple_assign_rhs_code(stmt), TREE_TYPE(result), operands);
  }
  if (terms_[term].depth > max_depth)
    return;
  of_operand_[result] = term;
  if (std::vector<tree> &leaders = leaders_[terms_[term].number];
      leaders.size() < max_leaders)
    leaders.push_back(result);
  else
    unlisted_.insert(terms_[term].number);
}

const Access &Terms::model(TermId address) const {
  return models_.at(terms_[address].detail);
}

tree Terms::constant(TermId term) const {
  const Term &t = terms_[term];
  return t.kind == Term::leaf && TREE_CODE(t.detail) != SSA_NAME ? t.detail : NULL_TREE;
}

TermId Terms::of(tree operand) {
  if (const auto known = of_operand_.find(operand); known != of_operand_.end())
    return known->second;
  const TermId term = make_leaf(operand);
  of_operand_[operand] = term;
  return term;
}

bool Terms::is_computed(tree name) { return terms_[of(name)].detail != name; }

TermId Terms::make_leaf(tree x) {
  Term term;
  term.type = TREE_TYPE(x);
  term.detail = x;
  if (TREE_CODE(x) == SSA_NAME) {
    add_home(term, block_defining(x), !is_phi_result(x));
    const TermId id = intern(term, {identity(x)});
    leaders_[terms_[id].number].push_back(x);
    return id;
  }
  const hashval_t hash = iterative_hash_expr(x, 0);
  for (auto [at, end] = constants_.equal_range(hash); at != end; ++at)
    if (types_compatible_p(TREE_TYPE(at->second), term.type) &&
        same_constant(at->second, x))
      return of(at->second);
  constants_.emplace(hash, x);
  return intern(term, {identity(x)});
}

// Just enough for translation to meet what the other side of a PHI computes.
TermId Terms::fold(tree_code code, tree type, const std::vector<TermId> &operands) {
  const auto integer = [&](TermId term) {
    tree value = constant(term);
    return value && TREE_CODE(value) == INTEGER_CST ? value : NULL_TREE;
  };
  const auto folded = [&](tree value) {
    return value && TREE_CODE(value) == INTEGER_CST
               ? of(wide_int_to_tree(TREE_TYPE(value), wi::to_wide(value)))
               : no_id;
  };
  const Term &first = terms_[operands[0]];
  tree last = integer(operands.back());
  if (operands.size() == 1 && last)
    return folded(const_unop(code, type, last));
  if (tree left = integer(operands[0]); left && last)
    return folded(fold_binary(code, type, left, last));
  if ((code == NOP_EXPR || (is_addition(code) && last && integer_zerop(last))) &&
      types_compatible_p(type, first.type))
    return operands[0];
  if (is_addition(code) && last && first.code == code && integer(first.operands[1])) {
    const wide_int sum = wi::to_wide(last) + wi::to_wide(constant(first.operands[1]));
    return make_operation(
        code, type, {first.operands[0], of(wide_int_to_tree(TREE_TYPE(last), sum))});
  }
  return no_id;
}

TermId Terms::make_operation(tree_code code, tree type, std::vector<TermId> operands) {
  if (code == CONVERT_EXPR)
    code = NOP_EXPR;
  const bool commutes = commutative_tree_code(code);
  if (commutes && constant(operands[0]))
    std::swap(operands[0], operands[1]);
  if (const TermId simpler = fold(code, type, operands); simpler != no_id)
    return simpler;

  Key value = {code, type_number(type)};
  for (const TermId operand : operands)
    value.push_back(terms_[operand].number);
  if (commutes)
    std::sort(value.end() - 2, value.end());
  return intern({Term::operation, code, type, NULL_TREE, std::move(operands)}, value);
}

TermId Terms::address_of(tree reference) {
  std::optional<Access> access = parse_access(reference);
  if (!access)
    return no_id;
  std::vector<TermId> variables;
  for (const Access::Variable &variable : access->variables)
    variables.push_back(of(variable.name));

  std::vector<tree> &alike =
      shapes_[{identity(access->object), access->offset, access->is_aligned,
               identity(TREE_TYPE(reference))}];
  const auto known = std::find_if(alike.begin(), alike.end(), [&](tree model) {
    return same_shape(model, reference);
  });
  if (known != alike.end())
    return make_address(*known, std::move(variables));
  tree model = access->reference = portable_copy(reference);
  alike.push_back(model);
  models_.emplace(model, std::move(*access));
  return make_address(model, std::move(variables));
}

TermId Terms::make_address(tree model, std::vector<TermId> variables) {
  const Access &access = models_.at(model);
  Term term = {Term::address, ERROR_MARK, TREE_TYPE(model), model,
               std::move(variables)};
  Sum &sum = term.sum;
  sum.object = access.object;
  sum.offset = access.offset;
  for (std::size_t i = 0; i < term.operands.size(); ++i) {
    TermId variable = term.operands[i];
    if (!is_address_wide(terms_[variable].type))
      variable = make_operation(NOP_EXPR, sizetype, {variable});
    add_to(sum, variable, access.variables[i].stride);
  }
  std::sort(sum.parts.begin(), sum.parts.end(),
            [&](const Sum::Part &a, const Sum::Part &b) {
              return std::pair(terms_[a.term].number, a.stride) <
                     std::pair(terms_[b.term].number, b.stride);
            });
  Key value = {identity(sum.object)};
  for (const Sum::Part &part : sum.parts)
    value.insert(value.end(), {terms_[part.term].number, part.stride});
  return intern(std::move(term), value);
}

// Only arithmetic as wide as an address is opened up, since it wraps as addresses do.
void Terms::add_to(Sum &sum, TermId id, std::int64_t stride) {
  const Term &term = terms_[id];
  const bool is_open =
      sum.parts.size() < max_sum_parts && std::abs(stride) <= max_offset;
  const auto factor = term.code == MULT_EXPR
                          ? small_constant(constant(term.operands[1]))
                          : std::nullopt;
  tree value = constant(id);
  std::optional<Access> place;
  if (value && TREE_CODE(value) == ADDR_EXPR && stride == 1 && !sum.object)
    place = parse_place(TREE_OPERAND(value, 0));

  if (place) {
    sum.object = place->object;
    sum.offset += place->offset;
  } else if (const auto number = small_constant(value);
             number && is_open && std::abs(*number * stride) <= max_offset) {
    sum.offset += *number * stride;
  } else if (is_open && is_addition(term.code)) {
    add_to(sum, term.operands[0], stride);
    add_to(sum, term.operands[1], stride);
  } else if (is_open && factor) {
    add_to(sum, term.operands[0], stride * *factor);
  } else if (term.code == NOP_EXPR) {
    const TermId operand = term.operands[0];
    if (is_address_wide(terms_[operand].type))
      add_to(sum, operand, stride);
    else
      sum.parts.push_back({make_operation(NOP_EXPR, sizetype, {operand}), stride});
  } else {
    sum.parts.push_back({id, stride});
  }
}

TermId Terms::make_load(TermId address, tree state) {
  const Term &place = terms_[address];
  gimple *store = SSA_NAME_DEF_STMT(state);
  if (gimple_assign_single_p(store) && is_free_operand(gimple_assign_rhs1(store)) &&
      types_compatible_p(place.type, TREE_TYPE(gimple_assign_rhs1(store))) &&
      !stmt_could_throw_p(cfun, store))
    if (const TermId stored = address_of(gimple_assign_lhs(store));
        stored != no_id && terms_[stored].number == place.number &&
        terms_[stored].sum.offset == place.sum.offset)
      return of(gimple_assign_rhs1(store));

  Term term = {Term::load, ERROR_MARK, place.type, state, {address}};
  add_home(term, block_defining(state), !is_phi_result(state));
  return intern(std::move(term), {type_number(place.type), place.number,
                                  place.sum.offset, identity(state)});
}

// The oracle tells addresses apart by their SSA names, so without names it cannot help.
tree Terms::state_after(TermId address, basic_block bb, Evidence evidence) {
  std::vector<tree> variables;
  for (const TermId variable : terms_[address].operands) {
    variables.push_back(leader_after(variable, bb));
    if (!variables.back())
      return memory_after(bb);
  }
  return state_of(portable_copy(terms_[address].detail, variables), memory_after(bb),
                  evidence);
}

bool Terms::is_current_after(TermId load, basic_block bb, Evidence evidence) {
  const Term &term = terms_[load];
  return term.detail == memory_after(bb) ||
         term.detail == state_after(term.operands[0], bb, evidence);
}

TermId Terms::translate(TermId id, edge e) {
  const Term &term = terms_[id];
  if (term.home != e->dest)
    return id;
  if (term.kind == Term::leaf) {
    tree argument = PHI_ARG_DEF_FROM_EDGE(SSA_NAME_DEF_STMT(term.detail), e);
    return is_free_operand(argument) ? of(argument) : no_id;
  }
  const auto [entry, is_new] = translations_.try_emplace({id, e}, no_id);
  if (!is_new)
    return entry->second;

  std::vector<TermId> operands;
  for (const TermId operand : term.operands) {
    operands.push_back(translate(operand, e));
    if (operands.back() == no_id || terms_[operands.back()].depth > max_depth)
      return no_id;
  }
  if (term.kind == Term::operation)
    entry->second = make_operation(term.code, term.type, std::move(operands));
  else if (term.kind == Term::address)
    entry->second = make_address(term.detail, std::move(operands));
  else
    entry->second =
        make_load(operands[0], state_after(operands[0], e->src, Evidence::types));
  return entry->second;
}

tree Terms::leader_in(TermId term, basic_block bb) const {
  for (tree name : leaders(term))
    if (block_defining(name) == bb)
      return name;
  return NULL_TREE;
}

tree Terms::leader_after(TermId term, basic_block bb) const {
  for (tree name : leaders(term))
    if (dominated_by_p(CDI_DOMINATORS, bb, block_defining(name)))
      return name;
  return NULL_TREE;
}

void Terms::forget(tree name) {
  const std::uint32_t number = terms_[of(name)].number;
  std::vector<tree> &leaders = leaders_[number];
  leaders.erase(std::remove(leaders.begin(), leaders.end(), name), leaders.end());
  of_operand_.erase(name);
  unlisted_.insert(number);
}

bool Terms::may_precede(TermId term, basic_block bb) const {
  return unlisted_.count(terms_[term].number) != 0 || leader_after(term, bb);
}

// VALUE is the same for terms that must have one number.
TermId Terms::intern(Term term, const Key &value) {
  Key spelling = {term.kind, term.code, type_number(term.type), identity(term.detail)};
  spelling.insert(spelling.end(), term.operands.begin(), term.operands.end());
  const auto [entry, is_new] =
      by_spelling_.try_emplace(std::move(spelling), terms_.size());
  if (!is_new)
    return entry->second;

  add_home(term, ENTRY_BLOCK_PTR_FOR_FN(cfun), true);
  for (const TermId id : term.operands) {
    const Term &operand = terms_[id];
    add_home(term, operand.home, operand.pinned);
    term.depth = std::max(term.depth, operand.depth + 1);
  }
  Key key = value;
  key.push_back(term.kind);
  term.number = numbers_.try_emplace(std::move(key), numbers_.size()).first->second;
  leaders_.resize(numbers_.size());
  terms_.push_back(std::move(term));
  return entry->second;
}

// The homes of a term's parts all dominate it, so they dominate each other in order.
void Terms::add_home(Term &term, basic_block home, bool pinned) const {
  if (term.home == home) {
    term.pinned |= pinned;
  } else if (!term.home || rank_[home->index] > rank_[term.home->index]) {
    term.home = home;
    term.pinned = pinned;
  }
}

std::int64_t Terms::type_number(tree type) {
  const auto [entry, is_new] = type_numbers_.try_emplace(type, 0);
  if (is_new) {
    const auto same = std::find_if(types_.begin(), types_.end(), [&](tree other) {
      return types_compatible_p(other, type);
    });
    entry->second = same - types_.begin();
    if (same == types_.end())
      types_.push_back(type);
  }
  return entry->second;
}

} // namespace preplus
