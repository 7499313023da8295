// What each action can do to a program.  This must cover all that the engine does,
// which `preplus gospel interactions' tests on real programs.

#include "core/gospel/facts.h"

namespace preplus::gospel {

namespace {

class Changes {
public:
  explicit Changes(const Specification &specification) : spec_(specification) {}

  std::vector<Link> all() {
    for (const Node &each : spec_.actions)
      action(each);
    if (spec_.rebuilds_loops)
      rebuilding();
    return links_;
  }

private:
  void change(std::initializer_list<Fact> facts, Ways ways) {
    for (const Fact fact : facts)
      links_.push_back({fact, ways, at_, false});
  }

  void incidentally(std::initializer_list<Fact> facts, Ways ways) {
    for (const Fact fact : facts)
      links_.push_back({fact, ways, at_, true});
  }

  // The control statements are made anew, and the header's others move before the loop.
  void rebuilding() {
    incidentally({Fact::statement, Fact::variable_flow}, more);
    incidentally({Fact::mark}, less);
    incidentally({Fact::position, Fact::operand, Fact::direction, Fact::size,
                  Fact::pairing, Fact::counted, Fact::memory_flow},
                 either);
  }

  void action(const Node &node) {
    at_ = node.position;
    const Node &object = node.arguments[0];
    const bool is_statement = object.type == Type::statement;
    switch (node.op) {
    case Op::modify:
      return modify(object, node.arguments[1]);
    case Op::move:
      return is_statement ? move_statement() : move_loop(object);
    case Op::remove:
      return remove(!is_statement);
    case Op::add_test:
      return change({Fact::pairing}, less);
    case Op::add:
    case Op::copy:
      return create(node.op == Op::copy && !is_statement);
    default:
      for (const Node &inner : node.body)
        action(inner);
    }
  }

  void move_statement() {
    change({Fact::pairing, Fact::position, Fact::size}, either);
    // Arithmetic that is speculated becomes unsigned, with conversions round it.
    incidentally({Fact::statement, Fact::variable_flow}, more);
    incidentally({Fact::operand, Fact::memory_flow, Fact::counted}, either);
  }

  void move_loop(const Node &code) {
    change({Fact::pairing, Fact::position}, either);
    if (code.type != Type::loop)
      change({Fact::direction}, either);
  }

  void remove(bool has_loops) {
    if (has_loops)
      change({Fact::loop}, less);
    change({Fact::statement, Fact::variable_flow, Fact::memory_flow, Fact::size}, less);
    change({Fact::pairing, Fact::counted}, more);
  }

  void create(bool has_loops) {
    if (has_loops) {
      change({Fact::loop}, more);
      incidentally({Fact::constant}, more);
    }
    change({Fact::statement, Fact::variable_flow, Fact::memory_flow, Fact::size}, more);
    change({Fact::pairing, Fact::counted}, less);
  }

  void modify(const Node &target, const Node &value) {
    if (target.op == Op::parallel)
      return change({Fact::mark},
                    value.op != Op::constant ? either : (value.number ? more : less));
    if (target.op >= Op::init && target.op <= Op::step) {
      change({Fact::bounds}, either);
      return incidentally({Fact::constant, Fact::variable_flow}, either);
    }
    // A decided branch loses an arm, and with it the choices of its PHIs.
    if (value.type == Type::truth) {
      remove(true);
      return incidentally({Fact::constant, Fact::copy, Fact::opcode}, either);
    }
    const std::optional<OperandKind> kind = known_kind(spec_, value);
    const bool is_plain =
        kind == OperandKind::constant || kind == OperandKind::variable;
    if (target.op == Op::rhs && is_plain)
      change({Fact::copy}, more);
    else if (target.op != Op::operand)
      change({Fact::opcode}, either);
    if (kind == OperandKind::constant)
      constant_operand(target, value);
    else
      other_operand(is_plain);
  }

  // What is known of subscripts and bounds only grows.
  void constant_operand(const Node &target, const Node &value) {
    change({Fact::constant, Fact::counted}, more);
    change({Fact::variable_flow, Fact::memory_flow}, less);
    // Alias analysis knows less of a constant address than of a pointer that holds it.
    incidentally({Fact::memory_flow}, more);
    // A statement that only served a loop's head may be left over between two loops.
    const bool was_constant = target.op == Op::operand || value.op == Op::eval;
    incidentally({Fact::pairing}, was_constant ? more : either);
  }

  void other_operand(bool is_variable) {
    change({Fact::operand, Fact::variable_flow}, either);
    incidentally({Fact::memory_flow, Fact::pairing, Fact::counted}, either);
    if (!is_variable) {
      incidentally({Fact::statement, Fact::size}, more);
      incidentally({Fact::constant}, either);
    }
  }

  const Specification &spec_;
  Position at_;
  std::vector<Link> links_;
};

} // namespace

std::vector<Link> changes_of(const Specification &specification) {
  return Changes(specification).all();
}

} // namespace preplus::gospel
