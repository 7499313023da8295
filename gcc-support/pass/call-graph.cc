#include "gcc-support/pass/call-graph.h"

namespace preplus {

namespace {

cgraph_node *visited = nullptr;

bool will_be_compiled(cgraph_node *node) {
  return node && node->definition && !node->inlined_to && !node->alias &&
         !node->thunk && !DECL_EXTERNAL(node->decl) && body_of(node);
}

} // namespace

function *body_of(cgraph_node *node) {
  while (!DECL_STRUCT_FUNCTION(node->decl) && node->clone_of)
    node = node->clone_of;
  function *body = DECL_STRUCT_FUNCTION(node->decl);
  return body && body->cfg ? body : nullptr;
}

std::vector<cgraph_node *> parts_of(cgraph_node *node) {
  std::vector<cgraph_node *> parts = {node};
  for (std::size_t i = 0; i < parts.size(); ++i)
    for (cgraph_edge *call = parts[i]->callees; call; call = call->next_callee)
      if (!call->inline_failed)
        parts.push_back(call->callee);
  return parts;
}

void for_each_compiled_node(const std::function<void()> &visit) {
  std::vector<cgraph_node *> order(symtab->cgraph_count);
  order.resize(ipa_reverse_postorder(order.data()));
  // A visit may delete nodes, but not their declarations.
  std::vector<tree> decls;
  for (auto node = order.rbegin(); node != order.rend(); ++node)
    if (will_be_compiled(*node))
      decls.push_back((*node)->decl);
  for (tree decl : decls) {
    visited = cgraph_node::get(decl);
    if (will_be_compiled(visited)) {
      const InFunction scope(body_of(visited));
      visit();
    }
  }
  visited = nullptr;
}

cgraph_node *current_node() { return visited; }

} // namespace preplus
