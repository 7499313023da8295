// Graphviz itself reads the drawings back.

#include "core/motion/graphviz.h"

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include <gtest/gtest.h>
#include <unistd.h>

namespace preplus::test {
namespace {

// The value is needed in block 2, and the edge into it is barred.
std::string drawing(const std::string &title) {
  const FlowGraph graph(3, {{0, 1}, {1, 2}});
  CutNetwork network(graph.num_blocks());
  network.reset(0);
  const NodeId middle = network.exit_of(1);
  const NodeId use = network.entry_of(2);
  network.add_arc(MaxFlow::source, middle, 3, {CutNetwork::Role::insert, 0});
  network.add_arc(middle, use, MaxFlow::infinite, {CutNetwork::Role::insert, 1});
  network.add_arc(use, MaxFlow::sink, Weight{1} << 64, {CutNetwork::Role::keep, 2});
  network.cut(MaxFlow::Cut::smallest_sink_side);
  return to_graphviz(network, graph, title);
}

// What COMMAND prints when it reads INPUT.
std::string filter(const std::string &command, const std::string &input) {
  const std::string in = testing::TempDir() + "preplus-" + std::to_string(getpid());
  const std::string out = in + ".out";
  std::ofstream(in) << input;
  EXPECT_EQ(std::system(("(" + command + ") <'" + in + "' >'" + out + "'").c_str()), 0);
  std::ostringstream text;
  text << std::ifstream(out).rdbuf();
  std::remove(in.c_str());
  std::remove(out.c_str());
  return text.str();
}

TEST(Graphviz, ShadesTheSinkSide) {
  EXPECT_EQ(filter(R"(gvpr 'N { print(label, ":", style) }')", drawing("f")),
            "source:\nsink:filled\nbb 1 exit:filled\nbb 2:filled\n");
}

TEST(Graphviz, LabelsArcsAndColoursTheCut) {
  EXPECT_EQ(filter(R"(gvpr 'E { print(label, ":", color) }')", drawing("f")),
            "3\\nedge 0-1:red\n"
            "inf\\nedge 1-2:\n"
            "18446744073709551616\\nin place:\n");
}

// The xdot format spells out each line that is drawn: its length, a dash, its bytes.
void expect_drawn_verbatim(const std::vector<std::string> &lines) {
  std::string title;
  for (const std::string &line : lines)
    title += line + "\n";
  const std::string drawn = filter(
      R"(dot -Txdot | gvpr 'BEG_G { print(nNodes($G), " nodes", aget($G, "_ldraw_")) }')",
      drawing(title));
  EXPECT_EQ(drawn.substr(0, 7), "4 nodes");
  for (const std::string &line : lines)
    EXPECT_NE(drawn.find(" " + std::to_string(line.size()) + " -" + line + " "),
              std::string::npos)
        << line << " is not in " << drawn;
}

TEST(Graphviz, QuotesAndMarkupInATitleStayText) {
  expect_drawn_verbatim({R"("; extra [label="x"]; //)", "operator<<(T&, <b>{|}</b>)",
                         "&lt; &#65; &amp;", "größe"});
}

TEST(Graphviz, BackslashesInATitleAreNotEscapes) {
  expect_drawn_verbatim({R"(\N \G \n \l)", R"(ends in \)"});
}

} // namespace
} // namespace preplus::test
