// The file of path counts.  docs/formats.md describes it, and
// gcc-support/profile/runtime/paths.c writes it.

#ifndef PREPLUS_CORE_PATHS_PATH_FILE_H
#define PREPLUS_CORE_PATHS_PATH_FILE_H

#include <map>
#include <string_view>

#include "core/paths/path-numbering.h"

namespace preplus {

struct PathFile {
  using Counts = std::vector<std::pair<PathId, Count>>;

  // By function, and then by the checksum of its numbering.
  std::map<std::string, std::map<std::uint64_t, Counts>, std::less<>> functions;
  // If the file is of no use: the reason.  There are then no functions.
  std::string failure;
};

PathFile parse_path_file(std::string_view text);
PathFile load_path_file(const std::string &name);

} // namespace preplus

#endif
