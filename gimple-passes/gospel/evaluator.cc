#include "gimple-passes/gospel/evaluator.h"

#include "gcc-support/profile/function-graph.h"
#include "gimple-passes/gospel/editor.h"

namespace preplus::gospel {

namespace {

bool has_type(tree value, Op property) {
  tree type = value ? TREE_TYPE(value) : void_type_node;
  if (property == Op::is_real)
    return SCALAR_FLOAT_TYPE_P(type);
  return INTEGRAL_TYPE_P(type) && (property == Op::is_integer || TYPE_UNSIGNED(type));
}

tree measured_count(basic_block bb) {
  return has_measured_profile(cfun) && bb->count.ipa().initialized_p()
             ? number(count_or(bb->count.ipa(), 0))
             : NULL_TREE;
}

} // namespace

bool Evaluator::truth(const Node &node) {
  const std::vector<Node> &arguments = node.arguments;
  const auto holds = [&](const Node &argument) { return truth(argument); };
  if (!program.budget.spend())
    return false;
  switch (node.op) {
  case Op::constant:
    return node.number;
  case Op::logical_and:
    return std::all_of(arguments.begin(), arguments.end(), holds);
  case Op::logical_or:
    return std::any_of(arguments.begin(), arguments.end(), holds);
  case Op::logical_not:
    return !truth(arguments[0]);
  case Op::equal:
  case Op::unequal:
    return equal(arguments[0], arguments[1]) == (node.op == Op::equal);
  case Op::less:
  case Op::less_equal:
  case Op::greater:
  case Op::greater_equal:
  case Op::fits:
    return compare(node);
  case Op::is_integer:
  case Op::is_unsigned:
  case Op::is_real:
    return has_type(value(arguments[0]), node.op);
  case Op::counted:
    return loops.counter(loop(arguments[0])) != nullptr;
  case Op::parallel:
    return loop(arguments[0])->can_be_parallel;
  case Op::accepts:
    return accepts(arguments[0], value(arguments[1]));
  default:
    return is_data_dependence(node.op) ? dependence(node)
           : is_attribute(node.op)     ? statement_is(node.op, statement(arguments[0]))
                                       : relation(node);
  }
}

bool Evaluator::equal(const Node &a, const Node &b) {
  switch (a.type) {
  case Type::truth:
    return truth(a) == truth(b);
  case Type::value:
    return are_equal(value(a), value(b));
  case Type::statement:
    return statement(a) && statement(a) == statement(b);
  case Type::loop:
    return loop(a) == loop(b);
  default:
    return symbol(a) == symbol(b);
  }
}

bool Evaluator::compare(const Node &node) {
  tree a = value(node.arguments[0]), b = value(node.arguments[1]);
  if (node.op == Op::fits)
    return is_number(a) && b && fits(wi::to_widest(a), TREE_TYPE(b));
  if (!is_number(a) || !is_number(b))
    return false;
  const int order = wi::cmps(wi::to_widest(a), wi::to_widest(b));
  return order == 0  ? node.op == Op::less_equal || node.op == Op::greater_equal
         : order < 0 ? node.op == Op::less || node.op == Op::less_equal
                     : node.op == Op::greater || node.op == Op::greater_equal;
}

bool Evaluator::statement_is(Op attribute, gimple *stmt) {
  return stmt && (attribute == Op::effects      ? has_effects(stmt)
                  : attribute == Op::speculable ? is_speculable(stmt)
                  : attribute == Op::reads      ? reads_memory(stmt)
                                                : writes_memory(stmt));
}

// mem, anticipated, dominates and ctrl_dep.
bool Evaluator::relation(const Node &node) {
  const Node &first = node.arguments[0], &second = node.arguments[1];
  if (first.type == Type::loop)
    return flow_loop_nested_p(loop(second), loop(first)) ||
           (second.type == Type::loop && loop(first) == loop(second));
  gimple *a = statement(first);
  if (a && node.op == Op::mem)
    return contains(second, a);
  if (a && node.op == Op::anticipated)
    return loops.is_anticipated(a, loop(second));
  gimple *b = a ? statement(second) : nullptr;
  return b &&
         (node.op == Op::dominates ? program.dominates(a, b) : program.controls(a, b));
}

bool Evaluator::dependence(const Node &node) {
  std::vector<AskedLevel> levels;
  for (std::size_t i = 0; i < node.directions.size(); ++i) {
    const Level &level = specification.levels[i];
    levels.push_back({bindings[level.loop].loop,
                      level.adjacent == no_id ? nullptr : bindings[level.adjacent].loop,
                      node.directions[i]});
  }
  const Node &sinks = node.arguments[1];
  const bool are_few = sinks.type == Type::statement || sinks.type == Type::part;
  return !each_as_source(node.op, node.arguments[0], [&](gimple *source) {
    const auto is_independent = [&](gimple *sink) {
      return !(are_few || contains(sinks, sink)) ||
             !dependences_.exists(node.op, source, sink, levels);
    };
    return are_few ? each(&sinks, is_independent)
                   : each_sink_of(node.op, source, &sinks, is_independent);
  });
}

bool Evaluator::accepts(const Node &uses, tree replacement) {
  tree variable = value(uses.arguments[1]);
  return each(&uses.arguments[0], [&](gimple *stmt) {
    return !obstacle_to_replacing(&program, stmt, variable, replacement);
  });
}

int Evaluator::symbol(const Node &node) {
  if (node.op == Op::constant)
    return node.number;
  if (node.op == Op::type)
    return static_cast<int>(kind_of(value(node.arguments[0])));
  gimple *stmt = statement(node.arguments[0]);
  return static_cast<int>(stmt ? opcode_of(stmt) : Opcode::other);
}

gimple *Evaluator::statement(const Node &node) {
  if (node.op == Op::name)
    return bindings[node.number].statement;
  gimple *stmt = statement(node.arguments[0]);
  return stmt ? neighbour(stmt, node.op == Op::next) : nullptr;
}

tree Evaluator::value(const Node &node) {
  const std::vector<Node> &arguments = node.arguments;
  switch (node.op) {
  case Op::number:
    return number(node.number);
  case Op::opr1:
  case Op::opr2:
  case Op::opr3:
  case Op::opr4:
  case Op::rhs: {
    gimple *stmt = statement(arguments[0]);
    const unsigned index = static_cast<int>(node.op) - static_cast<int>(Op::opr1) + 1;
    return !stmt                ? NULL_TREE
           : node.op == Op::rhs ? program.rhs(stmt)
                                : operand_of(stmt, index);
  }
  case Op::count:
  case Op::line:
  case Op::depth:
  case Op::size:
    return measure(node);
  case Op::eval:
    return evaluated(value(arguments[0]));
  default:
    if (is_attribute(node.op))
      return loop_value(node);
    tree first = value(arguments[0]);
    return arithmetic(node.op, first,
                      arguments.size() == 2 ? value(arguments[1]) : NULL_TREE);
  }
}

tree Evaluator::measure(const Node &node) {
  const Node &code = node.arguments[0];
  if (node.op == Op::size) {
    std::size_t size = 0;
    each(&code, [&](gimple *) { return ++size != 0; });
    return number(size);
  }
  gimple *stmt = code.type == Type::statement ? statement(code) : nullptr;
  if (code.type == Type::statement && !stmt)
    return NULL_TREE;
  if (node.op == Op::line)
    return number(
        LOCATION_LINE(stmt ? gimple_location(stmt) : loops.location(loop(code))));
  basic_block bb = stmt ? gimple_bb(stmt) : loop(code)->latch;
  return node.op == Op::count ? measured_count(bb) : number(bb_loop_depth(bb));
}

tree Evaluator::control_variable(const Node &node) {
  const Counter *counter = loop(node) ? loops.counter(loop(node)) : nullptr;
  return counter ? counter->lcv : bindings[root_name(node)].lcv;
}

tree Evaluator::loop_value(const Node &node) {
  if (node.op == Op::lcv)
    return control_variable(node);
  const Counter *counter = loops.counter(loop(node));
  if (!counter)
    return NULL_TREE;
  switch (node.op) {
  case Op::init:
    return counter->init;
  case Op::final:
    return counter->final();
  case Op::step:
    return counter->step;
  case Op::trips:
    return counter->trips();
  default:
    return counter->entered();
  }
}

bool Evaluator::contains(const Node &code, gimple *stmt) {
  const std::vector<Node> &arguments = code.arguments;
  if (code.type == Type::statement)
    return stmt == statement(code);
  if (code.type == Type::loop)
    return is_inside(stmt, loop(code));
  switch (code.op) {
  case Op::head:
    return loops.is_in_head(stmt, loop(code));
  case Op::end:
    return loops.counter(loop(code)) && loops.counter(loop(code))->increment == stmt;
  case Op::body:
    return is_inside(stmt, loop(code)) && !loops.is_in_head(stmt, loop(code));
  case Op::path: {
    gimple *from = statement(arguments[0]), *to = statement(arguments[1]);
    return from && to && program.is_on_path(stmt, from, to);
  }
  case Op::set_union:
    return contains(arguments[0], stmt) || contains(arguments[1], stmt);
  case Op::set_inter:
    return contains(arguments[0], stmt) && contains(arguments[1], stmt);
  default:
    const std::vector<gimple *> &members = bindings[code.number].set;
    program.budget.spend(members.size() / 16);
    return std::count(members.begin(), members.end(), stmt) != 0;
  }
}

bool Evaluator::each(const Node *code, const Visitor &visit) {
  const auto charged = [&](gimple *stmt) {
    return program.budget.spend() && visit(stmt);
  };
  const auto filtered = [&](gimple *stmt) {
    return program.budget.spend() && (!contains(*code, stmt) || visit(stmt));
  };
  if (!code)
    return program.each(charged);
  if (code->type == Type::statement)
    return !statement(*code) || charged(statement(*code));
  if (code->type == Type::loop)
    return program.each_in(loop(*code), charged);
  if (code->op == Op::body || code->op == Op::end)
    return program.each_in(loop(*code), filtered);
  if (code->op == Op::set_inter)
    return each(&code->arguments[0], filtered);
  if (code->op != Op::head && code->op != Op::name)
    return program.each(filtered);
  const std::vector<gimple *> members =
      code->op == Op::head ? loops.head(loop(*code)) : bindings[code->number].set;
  return std::all_of(members.begin(), members.end(), charged);
}

// What flows from the head of a counted loop is its control variable alone.
bool Evaluator::each_as_source(Op kind, const Node &code, const Visitor &visit) {
  if (kind == Op::flow_dep && code.op == Op::head)
    if (const Counter *counter = loops.counter(loop(code)))
      return visit(SSA_NAME_DEF_STMT(counter->lcv));
  return each(&code, visit);
}

bool Evaluator::each_sink_of(Op kind, gimple *source, const Node *scope,
                             const Visitor &visit) {
  if (!Dependences::acts_through_variables_alone(kind, source))
    return each(scope, visit);
  const auto each_reader = [&](tree name) {
    use_operand_p use;
    imm_use_iterator iter;
    FOR_EACH_IMM_USE_FAST (use, iter, name)
      if (!is_gimple_debug(USE_STMT(use)) &&
          !(program.budget.spend() && visit(USE_STMT(use))))
        return false;
    return true;
  };
  return each_name_defined(source, each_reader) &&
         (kind == Op::flow_dep || !is_phi(source) || visit(source));
}

bool Evaluator::each_sink(Op kind, const Node &source, const Node *scope,
                          const Visitor &visit) {
  return each_as_source(kind, source, [&](gimple *stmt) {
    return each_sink_of(kind, stmt, scope, visit);
  });
}

bool Evaluator::each_source(gimple *sink, const Node *scope, const Visitor &visit) {
  // A writer in the sink's loop, or on a path to it, reaches it without leaving that.
  const bool is_in_loop = scope &&
                          (scope->type == Type::loop || scope->op == Op::body) &&
                          is_inside(sink, loop(*scope));
  const bool ends_path =
      scope && scope->op == Op::path && statement(scope->arguments[1]) == sink;
  const auto within = [&](gimple *writer) {
    return is_in_loop ? is_inside(writer, loop(*scope))
                      : !ends_path || contains(*scope, writer);
  };
  const auto visit_definition = [&](tree name) {
    return SSA_NAME_IS_DEFAULT_DEF(name) ||
           (program.budget.spend() && visit(SSA_NAME_DEF_STMT(name)));
  };
  return each_name_used(sink, visit_definition) &&
         (!reads_memory(sink) || program.each_writer_before(sink, within, visit));
}

} // namespace preplus::gospel
