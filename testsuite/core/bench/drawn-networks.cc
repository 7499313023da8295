// Reads back what core/motion/graphviz.cc writes.

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <set>
#include <stdexcept>

#include "testsuite/core/bench/networks.h"

namespace preplus::bench {

namespace {

Weight parse_capacity(const char *text) {
  if (*text == 'i')
    return MaxFlow::infinite;
  Weight capacity = 0;
  for (; *text >= '0' && *text <= '9' && capacity <= MaxFlow::max_finite; ++text)
    capacity = 10 * capacity + (*text - '0');
  return std::min(capacity, MaxFlow::max_finite);
}

Network read_network(const std::filesystem::path &path) {
  Network network;
  std::ifstream file(path);
  bool valid = true;
  for (std::string line; std::getline(file, line);) {
    NodeId from = 0;
    NodeId to = 0;
    int label = 0;
    const int ids =
        std::sscanf(line.c_str(), " n%u -> n%u [label=\"%n", &from, &to, &label);
    if (ids == 1)
      ++network.nodes;
    if (ids == 2) {
      valid = valid && label != 0 && std::max(from, to) < network.nodes;
      network.arcs.push_back({parse_capacity(line.c_str() + label), from, to});
    }
  }
  if (!valid || network.nodes <= MaxFlow::sink)
    throw std::runtime_error(path.string() + " is not a drawing of a flow network");
  return network;
}

} // namespace

Family read_drawn_networks(const std::string &folder) {
  std::set<std::filesystem::path> paths;
  for (const auto &entry : std::filesystem::directory_iterator(folder))
    if (entry.path().extension() == ".dot")
      paths.insert(entry.path());
  if (paths.empty())
    throw std::runtime_error(folder + " holds no .dot file");

  Family family = {paths.begin()->parent_path().filename(), {}, true};
  for (const std::filesystem::path &path : paths)
    family.networks.push_back(read_network(path));
  return family;
}

} // namespace preplus::bench
