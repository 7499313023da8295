// Reading the files that users type.

#ifndef PREPLUS_CORE_BASE_TEXT_H
#define PREPLUS_CORE_BASE_TEXT_H

#include <string>
#include <string_view>

namespace preplus {

// Changes ASCII letters alone, whatever the locale.
std::string lower_case(std::string_view text);

struct FileText {
  std::string text;
  // Why the file could not be read; empty if it could.
  std::string failure;
};

// Stops past MAX_BYTES, so a longer or endless file is refused at once.  A UTF-8
// byte-order mark is dropped.
FileText read_text_file(const std::string &path, std::size_t max_bytes);

} // namespace preplus

#endif
