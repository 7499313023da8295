#include "gcc-support/base/output-files.h"

namespace preplus {

namespace {

// The length of the well-formed, printable character that TEXT starts with, or 0.
std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < 0x80)
    return ISPRINT(byte(0)) || byte(0) == '\n' || byte(0) == '\t';
  const std::size_t length = byte(0) >= 0xf0 ? 4 : byte(0) >= 0xe0 ? 3 : 2;
  if (byte(0) < 0xc2 || byte(0) > 0xf4 || text.size() < length)
    return 0;
  unsigned code = byte(0) & (0x7f >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xc0) != 0x80)
      return 0;
    code = code << 6 | (byte(i) & 0x3f);
  }
  const unsigned least = length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80;
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  return code >= least && code <= 0x10ffff && !surrogate ? length : 0;
}

std::string private_name(const std::string &path) {
  return path + ".tmp" + std::to_string(getpid());
}

} // namespace

int prepare_folder(const std::string &dir) {
  for (std::size_t end = 1; end <= dir.size(); ++end)
    if ((end == dir.size() || dir[end] == '/') &&
        mkdir(dir.substr(0, end).c_str(), 0777) != 0 && errno != EEXIST)
      return errno;
  // Permissions alone do not tell, least of all for root.
  const std::string probe = private_name(dir + "/.probe");
  const int fd = open(probe.c_str(), O_WRONLY | O_CREAT, 0600);
  if (fd < 0)
    return errno;
  close(fd);
  unlink(probe.c_str());
  return 0;
}

bool output_files_wanted() { return !flag_compare_debug; }

std::string unit_file_stem() {
  // The dump base is derived from the output file.  An LTO partition's input is a
  // temporary file, whose name must not count.
  const std::string base = dump_base_name ? dump_base_name : "unit";
  const std::string identity = std::string(getpwd()) + '\n' + base + '\n' +
                               (in_lto_p ? "" : main_input_filename);
  char hash[20];
  snprintf(hash, sizeof hash, "-%016zx", std::hash<std::string>{}(identity));
  return file_name_part(lbasename(base.c_str())) + hash;
}

std::string file_name_part(std::string_view text) {
  constexpr std::size_t max_length = 80;
  std::string name(text.substr(0, max_length));
  for (std::size_t i = 0; i < name.size(); ++i)
    if (!ISALNUM(name[i]) && (i == 0 || (name[i] != '.' && name[i] != '-')))
      name[i] = '_';
  return name;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (length == 0) {
      char escape[8];
      snprintf(escape, sizeof escape, "\\%03o", static_cast<unsigned char>(text[0]));
      result += escape;
    } else {
      result += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

void write_file(const std::string &path, std::string_view contents) {
  const std::string draft = private_name(path);
  FILE *file = fopen(draft.c_str(), "w");
  bool written = file != nullptr;
  if (file) {
    written = fwrite(contents.data(), 1, contents.size(), file) == contents.size();
    written &= fclose(file) == 0;
  }
  if (written && rename(draft.c_str(), path.c_str()) == 0)
    return;
  error_at(UNKNOWN_LOCATION, "preplus cannot write %qs: %m", path.c_str());
  unlink(draft.c_str());
}

} // namespace preplus
