#include "core/paths/path-file.h"

#include <charconv>
#include <optional>

#include "core/base/text.h"

namespace preplus {

namespace {

constexpr std::string_view magic = "preplus-paths";
constexpr std::uint64_t format = 1;
constexpr std::size_t max_bytes = std::size_t{1} << 28;

// Removes from TEXT what comes before SEPARATOR, and that too.
std::string_view take(std::string_view &text, char separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), part.size() + 1));
  return part;
}

std::string_view take_line(std::string_view &text) {
  std::string_view line = take(text, '\n');
  if (!line.empty() && line.back() == '\r')
    line.remove_suffix(1);
  return line;
}

std::optional<std::uint64_t> number(std::string_view word) {
  std::uint64_t value = 0;
  const char *const end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

PathFile refused(std::string failure) { return {{}, std::move(failure)}; }

} // namespace

PathFile parse_path_file(std::string_view text) {
  if (text.empty())
    return refused("it is empty");
  std::string_view header = take_line(text);
  if (take(header, ' ') != magic || !number(header))
    return refused("it is not a file of path counts");
  if (number(header) != format)
    return refused("it has format " + std::string(header) +
                   ", and the plugin reads format " + std::to_string(format));

  PathFile file;
  for (std::uint64_t records = 0; !text.empty(); ++records) {
    std::string_view line = take_line(text);
    const std::string_view first = take(line, ' ');
    if (first == "end") {
      if (number(line) != records || !text.empty())
        return refused("its last line does not match the rest");
      return file;
    }
    const std::optional<std::uint64_t> checksum = number(first);
    const std::optional<PathId> path = number(take(line, ' '));
    const std::optional<Count> count = number(take(line, ' '));
    if (checksum && path && count && !line.empty())
      file.functions[std::string(line)][*checksum].emplace_back(*path, *count);
    else if (!text.empty())
      return refused("line " + std::to_string(records + 2) + " is damaged");
  }
  return refused("it is truncated");
}

PathFile load_path_file(const std::string &name) {
  const FileText file = read_text_file(name, max_bytes);
  return file.failure.empty() ? parse_path_file(file.text) : refused(file.failure);
}

} // namespace preplus
