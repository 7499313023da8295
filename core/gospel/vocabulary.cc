#include "core/gospel/vocabulary.h"

#include <iterator>

namespace preplus::gospel {

namespace {

constexpr Type truth = Type::truth, value = Type::value, statement = Type::statement,
               loop = Type::loop, set = Type::set;

constexpr Signature attribute_table[] = {
    {"opcode", Op::opcode, Type::opcode, {statement}},
    {"opr1", Op::opr1, value, {statement}},
    {"opr2", Op::opr2, value, {statement}},
    {"opr3", Op::opr3, value, {statement}},
    {"opr4", Op::opr4, value, {statement}},
    {"rhs", Op::rhs, value, {statement}},
    {"next", Op::next, statement, {statement}},
    {"prev", Op::prev, statement, {statement}},
    {"effects", Op::effects, truth, {statement}},
    {"speculable", Op::speculable, truth, {statement}},
    {"reads", Op::reads, truth, {statement}},
    {"writes", Op::writes, truth, {statement}},
    {"count", Op::count, value, {statement | loop}},
    {"line", Op::line, value, {statement | loop}},
    {"depth", Op::depth, value, {statement | loop}},
    {"size", Op::size, value, {loop | set}},
    {"head", Op::head, Type::part, {loop}},
    {"end", Op::end, Type::part, {loop}},
    {"body", Op::body, set, {loop}},
    {"lcv", Op::lcv, value, {loop}},
    {"init", Op::init, value, {loop}},
    {"final", Op::final, value, {loop}},
    {"step", Op::step, value, {loop}},
    {"trips", Op::trips, value, {loop}},
    {"entered", Op::entered, value, {loop}},
    {"counted", Op::counted, truth, {loop}},
    {"parallel", Op::parallel, truth, {loop}},
    {"then", Op::then_arm, Type::arm, {Type::test}},
    {"else", Op::else_arm, Type::arm, {Type::test}},
};

constexpr Signature function_table[] = {
    {"type", Op::type, Type::kind, {value}},
    {"integer", Op::is_integer, truth, {value}},
    {"unsigned", Op::is_unsigned, truth, {value}},
    {"real", Op::is_real, truth, {value}},
    {"eval", Op::eval, value, {value}},
    {"fits", Op::fits, truth, {value, value}},
    {"min", Op::min, value, {value, value}},
    {"max", Op::max, value, {value, value}},
    {"abs", Op::abs, value, {value}},
    {"log2", Op::log2, value, {value}},
    {"mem", Op::mem, truth, {statement | loop, loop | set | Type::part}},
    {"path", Op::path, set, {statement, statement}},
    {"union", Op::set_union, set, {loop | set, loop | set}},
    {"inter", Op::set_inter, set, {loop | set, loop | set}},
    {"dominates", Op::dominates, truth, {statement, statement}},
    {"anticipated", Op::anticipated, truth, {statement, loop}},
    {"operand", Op::operand, Type::uses, {statement | set, value}},
    {"accepts", Op::accepts, truth, {Type::uses, value}},
    {"flow_dep", Op::flow_dep, truth, {any_code, any_code}},
    {"anti_dep", Op::anti_dep, truth, {any_code, any_code}},
    {"out_dep", Op::out_dep, truth, {any_code, any_code}},
    {"dep", Op::dep, truth, {any_code, any_code}},
    {"ctrl_dep", Op::ctrl_dep, truth, {statement, statement}},
};

constexpr NamedConstant named(std::string_view spelling, OperandKind kind) {
  return {spelling, Type::kind, static_cast<int>(kind)};
}

constexpr NamedConstant named(std::string_view spelling, Opcode opcode) {
  return {spelling, Type::opcode, static_cast<int>(opcode)};
}

constexpr NamedConstant constant_table[] = {
    {"false", truth, 0},
    {"true", truth, 1},
    named("none", OperandKind::none),
    named("const", OperandKind::constant),
    named("var", OperandKind::variable),
    named("memory", OperandKind::memory),
    named("address", OperandKind::address),
    named("expression", OperandKind::expression),
    named("assign", Opcode::assign),
    named("convert", Opcode::convert),
    named("plus", Opcode::plus),
    named("minus", Opcode::minus),
    named("mult", Opcode::mult),
    named("div", Opcode::div),
    named("mod", Opcode::mod),
    named("negate", Opcode::negate),
    named("bit_and", Opcode::bit_and),
    named("bit_or", Opcode::bit_or),
    named("bit_xor", Opcode::bit_xor),
    named("bit_not", Opcode::bit_not),
    named("shift_left", Opcode::shift_left),
    named("shift_right", Opcode::shift_right),
    named("compare", Opcode::compare),
    named("operation", Opcode::operation),
    named("phi", Opcode::phi),
    named("call", Opcode::call),
    named("branch", Opcode::branch),
    named("other", Opcode::other),
};

template <typename T, std::size_t N> Span<T> whole(const T (&table)[N]) {
  return {std::begin(table), std::end(table)};
}

} // namespace

std::string describe(Type types) {
  // In the order of the bits.
  const char *const nouns[] = {
      "a condition",          "a value",         "an opcode",
      "an operand type",      "a statement",     "a loop",
      "a loop's head or end", "a set",           "an operand(...)",
      "an added test",        "an arm of a test"};
  std::string text;
  for (unsigned bit = 0; bit < std::size(nouns); ++bit)
    if (among(Type(1U << bit), types))
      text.append(text.empty() ? "" : " or ").append(nouns[bit]);
  return text;
}

Span<Signature> attributes() { return whole(attribute_table); }
Span<Signature> functions() { return whole(function_table); }
Span<NamedConstant> named_constants() { return whole(constant_table); }

const Signature *signature_of(Op op) {
  for (const Span<Signature> table : {attributes(), functions()})
    for (const Signature &entry : table)
      if (entry.op == op)
        return &entry;
  return nullptr;
}

} // namespace preplus::gospel
