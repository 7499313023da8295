#include "core/base/built-in.h"

#include <initializer_list>

#include "core/base/text.h"

namespace preplus {

namespace {

struct File {
  std::string_view name;
  std::string_view text;
};

// The Makefile writes the rows.
const std::initializer_list<File> files = {
#include "built-in.inc"
};

} // namespace

std::optional<std::string_view> built_in_text(std::string_view name,
                                              std::string_view suffix) {
  const std::string wanted = lower_case(name).append(suffix);
  for (const File &file : files)
    if (file.name == wanted)
      return file.text;
  return std::nullopt;
}

std::string built_in_names(std::string_view suffix) {
  std::string names;
  for (const File &file : files) {
    const std::size_t dot = file.name.rfind('.');
    if (file.name.substr(dot) == suffix)
      names.append(names.empty() ? "" : ", ").append(file.name.substr(0, dot));
  }
  return names;
}

} // namespace preplus
