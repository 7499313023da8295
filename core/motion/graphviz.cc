#include "core/motion/graphviz.h"

namespace preplus {

namespace {

std::string quoted(const std::string &text) {
  std::string result = "\"";
  for (const char c : text)
    if (c == '\n')
      result += "\\n";
    else if (c == '&') // Graphviz expands entities even in plain labels.
      result += "&amp;";
    else if (c == '"' || c == '\\')
      result += {'\\', c};
    else
      result += c;
  return result + '"';
}

std::string block_label(BlockId b, const BlockNumbers &number_of) {
  return std::to_string(number_of ? number_of(b) : b);
}

std::string node_label(const CutNetwork &network, NodeId n,
                       const BlockNumbers &number_of) {
  if (n < CutNetwork::first_point)
    return n == MaxFlow::source ? "source" : "sink";
  const CutNetwork::Point point = network.point(n);
  return "bb " + block_label(point.block, number_of) + (point.at_exit ? " exit" : "");
}

std::string arc_label(Weight capacity, CutNetwork::Role role, const FlowGraph &graph,
                      const BlockNumbers &number_of) {
  std::string label = capacity == MaxFlow::infinite ? "inf" : to_string(capacity);
  if (role.kind == CutNetwork::Role::insert)
    label += "\nedge " + block_label(graph.from(role.id), number_of) + "-" +
             block_label(graph.to(role.id), number_of);
  else if (role.kind == CutNetwork::Role::keep)
    label += "\nin place";
  return label;
}

} // namespace

std::string to_graphviz(const CutNetwork &network, const FlowGraph &graph,
                        const std::string &title, const BlockNumbers &number_of) {
  const MaxFlow &flow = network.flow();
  std::string text = "digraph network {\n  label=" + quoted(title) + ";\n";
  for (NodeId n = 0; n < flow.num_nodes(); ++n)
    text += "  n" + std::to_string(n) +
            " [label=" + quoted(node_label(network, n, number_of)) +
            (flow.on_sink_side(n) ? ", style=filled" : "") + "];\n";
  for (std::size_t a = 0; a < flow.arcs().size(); ++a) {
    const MaxFlow::Arc &arc = flow.arcs()[a];
    text += "  n" + std::to_string(arc.from) + " -> n" + std::to_string(arc.to) +
            " [label=" +
            quoted(arc_label(arc.capacity, network.roles()[a], graph, number_of)) +
            (flow.is_cut(arc) ? ", color=red, penwidth=3, class=cut" : "") + "];\n";
  }
  return text + "}\n";
}

} // namespace preplus
