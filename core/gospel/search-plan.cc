#include "core/gospel/search-plan.h"

#include <bitset>

namespace preplus::gospel {

namespace {

using Names = std::bitset<max_names>;

Names names_in(const Node &node) {
  Names names;
  if (node.op == Op::name)
    names.set(node.number);
  for (const Node &argument : node.arguments)
    names |= names_in(argument);
  return names;
}

// Narrows BINDER's source by CONDITION, which may use the names that are KNOWN.
void narrow(Binder &binder, const Node &condition, Names known) {
  if (condition.arguments.size() != 2)
    return;
  const auto is_name = [&](const Node &node) {
    return node.op == Op::name && node.number == binder.name;
  };
  const auto offer = [&](Source source, const Node &subject) {
    if (source > binder.source) {
      binder.source = source;
      binder.subject = &subject;
      binder.dependence = condition.op;
    }
  };
  for (const bool first : {true, false}) {
    const Node &own = condition.arguments[!first], &other = condition.arguments[first];
    if ((names_in(other) & ~known).any())
      continue;
    const bool is_statement = other.type == Type::statement;
    if (condition.op == Op::equal && own.op == Op::rhs && other.op == Op::rhs &&
        is_name(own.arguments[0]))
      offer(Source::equal_rhs, other.arguments[0]);
    if (is_name(own) && condition.op == Op::mem && first && !binder.scope)
      binder.scope = &other;
    if (!is_name(own) || own.type != Type::statement)
      continue;
    if (condition.op == Op::equal)
      offer(Source::exactly, other);
    else if (condition.op == Op::flow_dep && first && is_statement)
      offer(Source::sources, other);
    else if (is_data_dependence(condition.op) && !first &&
             (is_statement || other.type == Type::part))
      offer(Source::sinks, other);
  }
}

// Binds the name at INDEX in CLAUSE, and adds it to KNOWN.
Binder bind(const Specification &specification, const Clause &clause, std::size_t index,
            Names &known) {
  Binder binder;
  binder.name = clause.names[index];
  const Names before = known;
  known.set(binder.name);
  for (const Node &condition : clause.conditions) {
    const Names needed = names_in(condition);
    if ((needed & ~known).none() && (index == 0 || needed[binder.name])) {
      binder.conditions.push_back(&condition);
      narrow(binder, condition, before);
    }
  }
  for (const LoopPair &pair : specification.pairs)
    if (known[pair.first] && known[pair.second] &&
        (pair.first == binder.name || pair.second == binder.name))
      binder.pairs.push_back(&pair);
  return binder;
}

} // namespace

std::vector<Step> plan_search(const Specification &specification) {
  std::vector<Step> steps;
  Names known;
  for (const Clause &clause : specification.clauses) {
    const Names before = known;
    for (std::size_t i = 0; i < clause.names.size(); ++i) {
      if (i == 0 || clause.quantifier == Quantifier::any)
        steps.push_back({clause.quantifier, {}});
      steps.back().binders.push_back(bind(specification, clause, i, known));
    }
    if (clause.quantifier == Quantifier::no)
      known = before;
  }
  return steps;
}

} // namespace preplus::gospel
