#include "core/base/text.h"

#include <cerrno>
#include <cstdio>
#include <cstring>

namespace preplus {

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char &c : result)
    if (c >= 'A' && c <= 'Z')
      c = static_cast<char>(c - 'A' + 'a');
  return result;
}

FileText read_text_file(const std::string &path, std::size_t max_bytes) {
  std::FILE *file = std::fopen(path.c_str(), "rb");
  if (!file)
    return {"", std::strerror(errno)};
  std::string text;
  char chunk[BUFSIZ];
  while (text.size() <= max_bytes && !std::feof(file) && !std::ferror(file))
    text.append(chunk, std::fread(chunk, 1, sizeof chunk, file));
  const int cause = std::ferror(file) ? errno : 0;
  std::fclose(file);

  if (cause != 0)
    return {"", std::strerror(cause)};
  if (text.size() > max_bytes)
    return {"",
            "it is longer than the limit of " + std::to_string(max_bytes) + " bytes"};
  const auto starts_with = [&](std::string_view mark) {
    return text.compare(0, mark.size(), mark) == 0;
  };
  if (starts_with("\xff\xfe") || starts_with("\xfe\xff"))
    return {"", "it is in UTF-16; save it as UTF-8"};
  if (constexpr std::string_view mark = "\xef\xbb\xbf"; starts_with(mark))
    text.erase(0, mark.size());
  return {std::move(text), ""};
}

} // namespace preplus
