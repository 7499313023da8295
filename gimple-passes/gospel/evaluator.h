// Evaluates the expressions of a specification, once its names are bound.
//
// The type check has fixed each node's type, so there is one function for each type.
// Sets are never built: they are enumerated, or asked about one statement.

#ifndef PREPLUS_GIMPLE_PASSES_GOSPEL_EVALUATOR_H
#define PREPLUS_GIMPLE_PASSES_GOSPEL_EVALUATOR_H

#include "gimple-passes/gospel/dependences.h"

namespace preplus::gospel {

// What a name stands for.
struct Binding {
  gimple *statement = nullptr;
  class loop *loop = nullptr;
  std::vector<gimple *> set;
  // The control variable of a loop that an action creates.
  tree lcv = NULL_TREE;
};

class Evaluator {
public:
  Evaluator(const Specification &specification, Program &program)
      : specification(specification), program(program), loops(program),
        bindings(specification.names.size()), dependences_(program, loops) {}

  const Specification &specification;
  Program &program;
  Loops loops;
  std::vector<Binding> bindings;

  bool truth(const Node &node);
  tree value(const Node &node);
  // Null where there is none, as after the last of a block.
  gimple *statement(const Node &node);
  // Of a loop, or of its head, body or end.
  class loop *loop(const Node &node) {
    return bindings[root_name(node)].loop;
  }
  // The same, or of a loop that an action creates.
  tree control_variable(const Node &node);
  // An Opcode or an OperandKind.
  int symbol(const Node &node);

  // CODE is a statement, a loop, a head, an end or a set.  Null is the whole function.
  bool each(const Node *code, const Visitor &visit);
  bool contains(const Node &code, gimple *stmt);

  // These offer at least the statements of SCOPE that have a dependence of KIND on
  // SOURCE, or on which SINK has a flow dependence.  Some may come twice.
  bool each_sink(Op kind, const Node &source, const Node *scope, const Visitor &visit);
  bool each_source(gimple *sink, const Node *scope, const Visitor &visit);

private:
  bool equal(const Node &a, const Node &b);
  bool compare(const Node &node);
  bool relation(const Node &node);
  bool statement_is(Op attribute, gimple *stmt);
  bool dependence(const Node &node);
  bool accepts(const Node &uses, tree replacement);
  tree measure(const Node &node);
  tree loop_value(const Node &node);
  bool each_as_source(Op kind, const Node &code, const Visitor &visit);
  bool each_sink_of(Op kind, gimple *source, const Node *scope, const Visitor &visit);

  Dependences dependences_;
};

} // namespace preplus::gospel

#endif
