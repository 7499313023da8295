#include "gcc-support/profile/hot-paths.h"

#include "core/paths/path-file.h"
#include "gcc-support/base/settings.h"

namespace preplus {

namespace {

// Each has a counter of eight bytes.
constexpr PathId max_paths = 8192;

const PathFile &path_file() {
  static const PathFile file = [] {
    PathFile loaded = load_path_file(settings().paths_use);
    if (!loaded.failure.empty())
      warning_at(UNKNOWN_LOCATION, 0,
                 "preplus: paths are estimated, since %qs is of no use: %s",
                 settings().paths_use.c_str(), loaded.failure.c_str());
    return loaded;
  }();
  return file;
}

PathProfile estimate_instead(const char *reason) {
  warning_at(DECL_SOURCE_LOCATION(cfun->decl), 0,
             "preplus: the paths of %qD are estimated, since %qs %s", cfun->decl,
             settings().paths_use.c_str(), reason);
  return {};
}

PathProfile measured_paths() {
  const PathFile &file = path_file();
  const FunctionGraph graph;
  const PathNumbering numbering = number_paths(graph);
  if (!file.failure.empty() || numbering.size() == 0)
    return {};
  const auto versions = file.functions.find(path_file_key());
  if (versions == file.functions.end())
    return estimate_instead("has no record of it; is it from another program?");
  const auto counts = versions->second.find(numbering.checksum());
  if (counts == versions->second.end())
    return estimate_instead(
        "is stale: the source, the flags or the profile have changed");

  PathProfile paths;
  for (const auto &[id, count] : counts->second) {
    if (id >= numbering.size())
      return estimate_instead("names a path that it does not have");
    if (count != 0)
      paths.push_back(numbering.path(id, count));
  }
  return paths;
}

} // namespace

PathNumbering number_paths(const FunctionGraph &graph) {
  std::vector<bool> fixed;
  for (EdgeId id = 0; id < graph.flow().num_edges(); ++id) {
    edge e = graph.gcc_edge(id);
    fixed.push_back((e->flags & EDGE_COMPLEX) ||
                    e->dest == EXIT_BLOCK_PTR_FOR_FN(cfun));
  }
  return {graph.flow(), std::move(fixed), max_paths};
}

std::string path_file_key() {
  std::string key = IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME(cfun->decl));
  if (const char *source = DECL_SOURCE_FILE(cfun->decl);
      source && !TREE_PUBLIC(cfun->decl))
    key = lbasename(source) + (":" + key);
  std::replace_if(
      key.begin(), key.end(), [](char c) { return ISSPACE(c); }, '_');
  return key;
}

HotPaths::HotPaths() : blocks_(last_basic_block_for_fn(cfun)) {
  if (settings().algorithm == Algorithm::resource && !settings().paths_use.empty() &&
      has_measured_profile(cfun))
    measured_ = measured_paths();
}

std::optional<PathSets> HotPaths::through(const FunctionGraph &graph) const {
  if (!has_measured_profile(cfun))
    return std::nullopt;
  const FlowGraph &flow = graph.flow();
  return PathSets(flow, measured_.empty()
                            ? estimate_hot_paths(flow, graph.edge_counts())
                            : follow_hot_paths(flow, blocks_, measured_));
}

const char *HotPaths::origin() const {
  if (!measured_.empty())
    return "measured";
  return has_measured_profile(cfun) ? "estimated" : "none";
}

} // namespace preplus
