// Gives each node its type, and checks that each name is bound where it is used.

#include <algorithm>

#include "core/gospel/specification.h"

namespace preplus::gospel {

namespace {

class Checker {
public:
  explicit Checker(Specification &specification)
      : spec_(specification), bound_as_(spec_.names.size(), Type::none) {}

  std::optional<Fault> run() {
    for (Clause &each : spec_.clauses)
      clause(each);
    if (spec_.clauses[0].quantifier != Quantifier::any)
      fail(spec_.clauses[0].position,
           "the first clause must be 'any', which finds the point to transform");
    for (const LoopPair &pair : spec_.pairs)
      for (const NameId id : {pair.first, pair.second})
        if (bound_as_[id] != Type::loop)
          fail(pair.position, name(id) + " is in a pair, so 'any' must find it");
    in_action_ = true;
    for (Node &each : spec_.actions)
      action(each);
    return fault_;
  }

private:
  void fail(const Position &position, const std::string &cause) {
    if (!fault_)
      fault_ = Fault{position, cause};
  }

  std::string name(NameId id) const { return "'" + spec_.names[id].spelling + "'"; }
  std::string quoted(const Node &node) const {
    return "'" + spec_.quote(node.position) + "'";
  }

  void bind(NameId id, Type type, const Position &position) {
    if (bound_as_[id] != Type::none)
      fail(position, name(id) + " is bound already");
    bound_as_[id] = type;
  }

  void clause(Clause &each) {
    for (const NameId id : each.names) {
      bind(id, spec_.names[id].type, each.position);
      if (each.quantifier == Quantifier::any && bound_as_[id] == Type::loop)
        add_level(id);
    }
    for (Node &condition : each.conditions)
      expect(condition, Type::truth);
    if (each.quantifier == Quantifier::all) {
      if (each.names.size() != 1 || bound_as_[each.names[0]] != Type::statement)
        fail(each.position, "'all' collects statements under one name");
      bound_as_[each.names[0]] = Type::set;
    } else if (each.quantifier == Quantifier::no) {
      for (const NameId id : each.names)
        bound_as_[id] = Type::none;
    }
  }

  void add_level(NameId id) {
    for (const LoopPair &pair : spec_.pairs)
      for (Level &level : spec_.levels)
        if (pair.pairing == Pairing::adjacent && level.adjacent == no_id &&
            std::minmax(pair.first, pair.second) == std::minmax(level.loop, id)) {
          level = {pair.first, pair.second};
          return;
        }
    spec_.levels.push_back({id});
  }

  Type expect(Node &node, Type allowed) {
    node.type = type_of(node);
    if (!among(node.type, allowed))
      fail(node.position, "expected " + describe(allowed) + ", but " + quoted(node) +
                              " is " + describe(node.type));
    return node.type;
  }

  Type all_arguments(Node &node, Type allowed, Type result) {
    for (Node &argument : node.arguments)
      expect(argument, allowed);
    return result;
  }

  Type type_of(Node &node) {
    switch (node.op) {
    case Op::number:
      return Type::value;
    case Op::constant:
      return node.type;
    case Op::name:
      if (bound_as_[node.number] == Type::none)
        fail(node.position, name(node.number) + " has no value here: no earlier 'any' "
                                                "or 'all' clause finds it");
      return bound_as_[node.number];
    case Op::logical_and:
    case Op::logical_or:
    case Op::logical_not:
      return all_arguments(node, Type::truth, Type::truth);
    case Op::equal:
    case Op::unequal:
      expect(node.arguments[1],
             expect(node.arguments[0], Type::truth | Type::value | Type::opcode |
                                           Type::kind | Type::statement | Type::loop));
      return Type::truth;
    case Op::less:
    case Op::less_equal:
    case Op::greater:
    case Op::greater_equal:
      return all_arguments(node, Type::value, Type::truth);
    default:
      break;
    }
    const Signature *signature = signature_of(node.op);
    if (!signature)
      return all_arguments(node, Type::value, Type::value);
    for (std::size_t i = 0; i < node.arguments.size(); ++i)
      expect(node.arguments[i], signature->parameters[i]);
    check_call(node);
    return signature->result;
  }

  // The rules that a signature cannot express.
  void check_call(const Node &node) {
    if (node.op == Op::mem && node.arguments[0].type == Type::loop &&
        node.arguments[1].type != Type::loop && node.arguments[1].op != Op::body)
      fail(node.position, "a loop can be a member only of a loop or of its body");
    if (node.op == Op::accepts && in_action_)
      fail(node.position, "'accepts' belongs in the precondition");
    if (node.directions.size() > max_levels)
      fail(node.position,
           "more directions than the limit of " + std::to_string(max_levels));
    if (node.directions.size() > spec_.levels.size())
      fail(node.position, "the direction vector has " +
                              std::to_string(node.directions.size()) +
                              " elements, but 'any' has found loops for " +
                              std::to_string(spec_.levels.size()));
    spec_.has_directions |= !node.directions.empty();
  }

  // Every expression is evaluated before the first action runs.  Of what the actions
  // create, only the variables exist by then.
  void reads_only_what_exists(const Node &node) {
    if (node.op == Op::name && spec_.names[node.number].is_created)
      fail(node.position, name(node.number) + " does not exist until the actions run, "
                                              "so only its opr1 or lcv can be read");
    const bool is_variable = node.op == Op::opr1 || node.op == Op::lcv;
    if (!is_variable || node.arguments[0].op != Op::name)
      for (const Node &argument : node.arguments)
        reads_only_what_exists(argument);
  }

  void value(Node &node, Type allowed) {
    expect(node, allowed);
    reads_only_what_exists(node);
  }

  // CODE is acted on, which does not read it, unless it is found through another.
  void acted_on(const Node &code) {
    if (code.type == Type::statement && code.op != Op::name)
      reads_only_what_exists(code);
  }

  void action(Node &node) {
    Node &object = node.arguments[0];
    Type created = Type::none;
    switch (node.op) {
    case Op::forall:
    case Op::when:
      return block(node);
    case Op::modify:
      return modify(object, node.arguments[1]);
    case Op::add:
      value(object, Type::value);
      created = Type::statement;
      break;
    case Op::add_test:
      value(object, Type::value);
      created = Type::test;
      spec_.rebuilds_loops = true;
      break;
    default:
      created = code(object);
      if (node.op != Op::move && object.op == Op::end)
        fail(object.position, "a loop's end is copied or deleted along with its head");
      if (node.op == Op::copy && created == Type::statement)
        reads_only_what_exists(object);
    }
    if (node.op != Op::remove)
      place(node.arguments[1]);
    if (node.number != no_id) {
      spec_.names[node.number].type = created;
      bind(node.number, created, node.position);
    }
  }

  // Checks what is to be moved, copied or deleted.  Returns the type of a copy.
  Type code(Node &object) {
    const Type type = expect(object, any_code);
    acted_on(object);
    if (type == Type::set)
      require_body(object);
    spec_.rebuilds_loops |= type != Type::statement;
    return type == Type::part ? Type::loop : type;
  }

  void require_body(const Node &set) {
    if (set.op != Op::body &&
        !(set.op == Op::name && spec_.names[set.number].is_created))
      fail(set.position, quoted(set) + " is not a loop's body; use forall on it");
    spec_.rebuilds_loops = true;
  }

  void place(Node &where) {
    const bool before = before_what(where) != nullptr;
    Node &anchor = before ? where.arguments[0] : where;
    const Type type = expect(anchor, Type::statement | Type::part |
                                         (before ? Type::none : Type::arm));
    acted_on(anchor);
    // Any loop has a place just before it.
    spec_.rebuilds_loops |=
        type != Type::statement && !(before && anchor.op == Op::head);
  }

  void modify(Node &target, Node &source) {
    const Type type = expect(target, Type(~0U));
    switch (target.op) {
    case Op::operand:
      if (target.arguments[0].type == Type::set)
        require_body(target.arguments[0]);
      reads_only_what_exists(target.arguments[1]);
      value(source, Type::value);
      break;
    case Op::rhs:
      value(source, Type::value | Type::truth);
      break;
    case Op::init:
    case Op::final:
    case Op::step:
      spec_.rebuilds_loops = true;
      [[fallthrough]];
    case Op::opcode:
    case Op::opr2:
    case Op::opr3:
    case Op::parallel:
      value(source, type);
      break;
    default:
      return fail(target.position,
                  quoted(target) +
                      " cannot be modified; operand(...), opcode, opr2, opr3, "
                      "rhs, init, final, step and parallel can");
    }
    acted_on(target.arguments[0]);
  }

  // What a block binds or creates has no value after it.
  void block(Node &node) {
    const std::vector<Type> outside = bound_as_;
    Node &subject = node.arguments[0];
    if (node.op == Op::when) {
      value(subject, Type::truth);
    } else {
      value(subject, Type::set | Type::loop);
      if (subject.op == Op::name && subject.number == node.number)
        bound_as_[node.number] = Type::none;
      if (spec_.names[node.number].type != Type::statement ||
          spec_.names[node.number].is_created)
        fail(node.position, "forall needs the name of a statement");
      bind(node.number, Type::statement, node.position);
    }
    for (Node &each : node.body)
      action(each);
    bound_as_ = outside;
  }

  Specification &spec_;
  // The type that each name has at this point, or none.
  std::vector<Type> bound_as_;
  bool in_action_ = false;
  std::optional<Fault> fault_;
};

} // namespace

std::optional<Fault> check_types(Specification &specification) {
  return Checker(specification).run();
}

} // namespace preplus::gospel
