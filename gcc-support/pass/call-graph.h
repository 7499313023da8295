// The call graph between GCC's decisions to clone and inline, and its acting on them.
// A node may then stand for a body that is not yet its own.

#ifndef PREPLUS_GCC_SUPPORT_PASS_CALL_GRAPH_H
#define PREPLUS_GCC_SUPPORT_PASS_CALL_GRAPH_H

#include "gcc-support/base/gcc-compat.h"

namespace preplus {

// The body that NODE has or will copy, or null.
function *body_of(cgraph_node *node);

// NODE, and the nodes that are to be inlined into it.
std::vector<cgraph_node *> parts_of(cgraph_node *node);

// Calls VISIT for each function that will be compiled, callees first.  During the call,
// its body is the current function and current_node() its node.
void for_each_compiled_node(const std::function<void()> &visit);
cgraph_node *current_node();

// While it lives, another function is the current one.
class InFunction {
public:
  explicit InFunction(function *body) { push_cfun(body); }
  ~InFunction() { pop_cfun(); }
  InFunction(const InFunction &) = delete;
  InFunction &operator=(const InFunction &) = delete;
};

} // namespace preplus

#endif
