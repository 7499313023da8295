// What each part of a precondition is sensitive to.

#include <algorithm>

#include "core/gospel/facts.h"

namespace preplus::gospel {

namespace {

bool are_alike(const Node &a, const Node &b) {
  return a.op == b.op && a.number == b.number &&
         std::equal(a.arguments.begin(), a.arguments.end(), b.arguments.begin(),
                    b.arguments.end(), are_alike);
}

// The first condition that holds at every point and that MATCHES accepts, or null.
template <typename Matches>
const Node *find_given(const Specification &specification, Matches matches) {
  for (const Clause &clause : specification.clauses)
    for (const Node &condition : clause.conditions)
      if (clause.quantifier == Quantifier::any && matches(condition))
        return &condition;
  return nullptr;
}

bool is_attribute_of(const Node &node, Op attribute, const Node &object) {
  return node.op == attribute && are_alike(node.arguments[0], object);
}

bool equals_constant(const Node &node) {
  return node.op == Op::equal && node.arguments[1].op == Op::constant;
}

class Needs {
public:
  explicit Needs(const Specification &specification) : spec_(specification) {}

  std::vector<Link> all() {
    for (const LoopPair &pair : spec_.pairs) {
      at_ = pair.position;
      if (pair.pairing == Pairing::nested)
        need({Fact::position}, either);
      else
        need({Fact::pairing, Fact::counted}, more);
    }
    // An `all' is never false.  It matters where its set is used.
    for (const Clause &each : spec_.clauses)
      if (each.quantifier != Quantifier::all)
        clause(each, each.quantifier == Quantifier::any ? more : less);
    return links_;
  }

private:
  void need(std::initializer_list<Fact> facts, Ways ways) {
    for (const Fact fact : facts)
      links_.push_back({fact, ways, at_});
  }

  void clause(const Clause &each, Ways ways) {
    at_ = each.position;
    const bool is_of_dependences =
        std::any_of(each.conditions.begin(), each.conditions.end(),
                    [](const Node &node) { return is_data_dependence(node.op); });
    for (const NameId name : each.names)
      if (spec_.names[name].type == Type::loop)
        need({Fact::loop}, ways);
      else if (!is_of_dependences)
        need({Fact::statement}, ways);
    for (const Node &node : each.conditions) {
      // The condition of a `no' makes sense only with its quantifier.
      at_ = each.quantifier == Quantifier::any ? node.position : each.position;
      condition(node, ways);
    }
  }

  // WAYS is `more' if it helps that NODE becomes true.
  void condition(const Node &node, Ways ways) {
    const std::vector<Node> &arguments = node.arguments;
    switch (node.op) {
    case Op::logical_not:
      return condition(arguments[0], opposite(ways));
    case Op::logical_and:
    case Op::logical_or:
      for (const Node &argument : arguments)
        condition(argument, ways);
      return;
    case Op::equal:
    case Op::unequal:
      return equality(arguments[0], arguments[1],
                      node.op == Op::equal ? ways : opposite(ways));
    case Op::less:
    case Op::less_equal:
      return ordering(arguments[0], arguments[1], ways);
    case Op::greater:
    case Op::greater_equal:
      return ordering(arguments[1], arguments[0], ways);
    case Op::fits:
      number(arguments[0], ways);
      return number(arguments[1], ways);
    default:
      if (is_data_dependence(node.op))
        dependence(node, ways);
      else
        predicate(node, ways);
    }
  }

  void predicate(const Node &node, Ways ways) {
    switch (node.op) {
    case Op::constant:
      break;
    case Op::counted:
      need({Fact::counted}, ways);
      break;
    case Op::parallel:
      need({Fact::mark}, ways);
      break;
    case Op::accepts:
      if (known_kind(spec_, node.arguments[1]) == OperandKind::constant)
        return;
      need({Fact::position, Fact::operand}, either);
      break;
    case Op::speculable:
      need({Fact::constant, Fact::copy}, ways);
      need({Fact::opcode, Fact::operand}, either);
      break;
    case Op::effects:
    case Op::reads:
      need({Fact::constant, Fact::copy}, opposite(ways));
      need({Fact::opcode}, either);
      break;
    case Op::anticipated:
      need({Fact::constant, Fact::counted}, ways);
      need({Fact::position, Fact::statement, Fact::bounds}, either);
      break;
    case Op::mem:
    case Op::dominates:
    case Op::ctrl_dep:
      need({Fact::position}, either);
      break;
    default:
      need({Fact::opcode, Fact::operand}, either);
    }
    for (const Node &argument : node.arguments)
      if (argument.type != Type::uses)
        anything(argument);
  }

  void dependence(const Node &node, Ways ways) {
    need({Fact::variable_flow}, ways);
    if (node.op != Op::flow_dep || !writes_no_memory(spec_, node.arguments[0]))
      need({Fact::memory_flow}, ways);
    if (!node.directions.empty())
      need({Fact::direction, Fact::bounds}, either);
    // A counted loop's own stepping is no dependence, and is part of its head.
    if (!node.directions.empty() || node.arguments[0].op == Op::head)
      need({Fact::counted}, opposite(ways));
    for (const Node &argument : node.arguments) {
      if (argument.type != Type::statement)
        need({Fact::position}, either);
      anything(argument);
    }
  }

  void equality(const Node &a, const Node &b, Ways ways) {
    if (a.op == Op::constant && b.op != Op::constant)
      return equality(b, a, ways);
    if (a.op == Op::type && b.op == Op::constant)
      return kind(a.arguments[0], static_cast<OperandKind>(b.number), ways);
    if (a.op != Op::opcode || b.op != Op::constant) {
      anything(a);
      return anything(b);
    }
    // No action changes the nature of a PHI, a call or a branch.
    if (const auto opcode = static_cast<Opcode>(b.number); opcode < Opcode::phi) {
      need({Fact::copy}, opcode == Opcode::assign ? ways : opposite(ways));
      need({Fact::opcode}, either);
    }
    anything(a.arguments[0]);
  }

  void kind(const Node &value, OperandKind wanted, Ways ways) {
    const bool is_operand = value.op >= Op::opr1 && value.op <= Op::rhs;
    if (!is_operand)
      return wanted == OperandKind::constant ? number(value, ways) : anything(value);
    anything(value.arguments[0]);
    if (value.op == Op::opr1)
      return;
    need({Fact::opcode}, either);
    need({Fact::constant}, wanted == OperandKind::constant ? ways : opposite(ways));
    if (value.op == Op::rhs && wanted >= OperandKind::memory)
      need({Fact::copy}, opposite(ways));
    else if (value.op != Op::opr2 || !is_plain_assignment(value.arguments[0]))
      need({Fact::copy}, either);
  }

  bool is_plain_assignment(const Node &statement) const {
    return find_given(spec_, [&](const Node &node) {
      return equals_constant(node) &&
             is_attribute_of(node.arguments[0], Op::opcode, statement) &&
             node.arguments[1].number == static_cast<int>(Opcode::assign);
    });
  }

  void ordering(const Node &low, const Node &high, Ways ways) {
    for (const Node *side : {&low, &high})
      if (side->op == Op::size && side->arguments[0].type == Type::loop)
        need({Fact::size}, side == &low ? opposite(ways) : ways);
      else
        number(*side, ways);
  }

  // A test of VALUE that is false unless VALUE is a constant.  Once it is one, only a
  // change of the operands or the bounds can alter it.
  void number(const Node &value, Ways ways) {
    if (value.op >= Op::opr1 && value.op <= Op::rhs) {
      need({Fact::constant}, ways);
      need({Fact::opcode, Fact::copy, Fact::operand}, either);
    } else if (value.op >= Op::lcv && value.op <= Op::entered) {
      need({Fact::constant, Fact::counted}, ways);
      need({Fact::bounds, Fact::operand}, either);
    } else if (is_attribute(value.op)) {
      return anything(value);
    }
    for (const Node &argument : value.arguments)
      if (argument.type == Type::value)
        number(argument, ways);
      else
        anything(argument);
  }

  // Any change in NODE may help or harm.
  void anything(const Node &node) {
    if (node.type == Type::truth)
      return condition(node, either);
    if (node.type == Type::value && node.op != Op::size && node.op != Op::count &&
        node.op != Op::depth && node.op != Op::line)
      return number(node, either);
    if (node.op == Op::opcode)
      need({Fact::opcode, Fact::copy}, either);
    else if (node.op == Op::size || node.op == Op::next || node.op == Op::prev)
      need({Fact::statement, Fact::position}, either);
    else if (node.op == Op::count || node.op == Op::depth || node.op == Op::path)
      need({Fact::position}, either);
    if (node.op == Op::name && node.type == Type::set)
      collected(node.number);
    for (const Node &argument : node.arguments)
      anything(argument);
  }

  void collected(NameId set) {
    if (std::count(collected_.begin(), collected_.end(), set) != 0)
      return;
    collected_.push_back(set);
    const Position user = at_;
    for (const Clause &each : spec_.clauses)
      if (each.quantifier == Quantifier::all && each.names[0] == set)
        clause(each, either);
    at_ = user;
  }

  const Specification &spec_;
  Position at_;
  std::vector<Link> links_;
  std::vector<NameId> collected_;
};

} // namespace

std::optional<OperandKind> known_kind(const Specification &specification,
                                      const Node &value) {
  if (value.op == Op::number || value.op == Op::eval)
    return OperandKind::constant;
  const Node *given = find_given(specification, [&](const Node &node) {
    return equals_constant(node) && is_attribute_of(node.arguments[0], Op::type, value);
  });
  if (!given)
    return std::nullopt;
  return static_cast<OperandKind>(given->arguments[1].number);
}

bool writes_no_memory(const Specification &specification, const Node &code) {
  if (code.type != Type::statement)
    return code.op == Op::head;
  Node result;
  result.op = Op::opr1;
  result.arguments = {code};
  // A call can both set a variable and write memory.
  const auto rules_out_call = [&](const Node &node) {
    return (node.op == Op::logical_not &&
            is_attribute_of(node.arguments[0], Op::effects, code)) ||
           (equals_constant(node) &&
            is_attribute_of(node.arguments[0], Op::opcode, code) &&
            node.arguments[1].number <= static_cast<int>(Opcode::phi));
  };
  return known_kind(specification, result) == OperandKind::variable &&
         find_given(specification, rules_out_call);
}

std::vector<Link> needs_of(const Specification &specification) {
  return Needs(specification).all();
}

} // namespace preplus::gospel
