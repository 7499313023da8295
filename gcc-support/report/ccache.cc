#include "gcc-support/report/ccache.h"

#include "gcc-support/base/settings.h"

namespace preplus {

namespace {

// Where the preprocessor writes; GCC has closed its own stream when it is needed.
int standard_output = -1;

bool started_by_ccache() { return getenv("UNCACHED_ERR_FD") != nullptr; }

// Whether the output is preprocessed source with line markers.
bool writes_line_markers() {
  bool preprocesses = false;
  for (unsigned i = 0; i < save_decoded_options_count; ++i) {
    const std::size_t option = save_decoded_options[i].opt_index;
    if (option == OPT_P || option == OPT_M || option == OPT_MM || option == OPT_d)
      return false;
    preprocesses |= option == OPT_E;
  }
  return preprocesses;
}

// The plugin, its specifications, and each file that is the value of an argument.
std::vector<std::string> input_files() {
  std::vector<std::string> files;
  const auto add_if_file = [&](const std::string &path) {
    struct stat status;
    if (stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode))
      files.push_back(path);
  };
  // The loader knows the path, however -fplugin= spelled it.
  Dl_info library;
  if (dladdr(&standard_output, &library))
    add_if_file(library.dli_fname);
  for (unsigned i = 0; i < save_decoded_options_count; ++i) {
    const cl_decoded_option &option = save_decoded_options[i];
    const char *equals =
        option.opt_index == OPT_fplugin_arg_ ? strchr(option.arg, '=') : nullptr;
    if (equals)
      add_if_file(equals + 1);
  }
  for (const gospel::Request &request : settings().gospel)
    add_if_file(request.file);
  return files;
}

std::size_t hash_of_file(const std::string &path) {
  std::size_t hash = 0;
  if (FILE *file = fopen(path.c_str(), "rb")) {
    std::array<char, 1 << 16> chunk;
    while (const std::size_t size = fread(chunk.data(), 1, chunk.size(), file))
      hash = hash * 31 + std::hash<std::string_view>{}({chunk.data(), size});
    fclose(file);
  }
  return hash;
}

void mark(FILE *out, const std::string &name) {
  fputs("# 1 \"", out);
  for (const char c : name)
    fprintf(out, c == '"' || c == '\\' ? "\\%c" : "%c", c == '\n' ? '?' : c);
  fputs("\"\n", out);
}

// In its direct mode, ccache watches the files that line markers name.  Otherwise it
// hashes the text, which must then change with their contents.
void append_line_markers(void *, void *) {
  const bool to_file = asm_file_name && strcmp(asm_file_name, "-") != 0;
  FILE *out = to_file ? fopen(asm_file_name, "a") : fdopen(standard_output, "a");
  if (!out)
    return;
  for (const std::string &path : input_files()) {
    mark(out, path);
    mark(out, "<preplus " + std::to_string(hash_of_file(path)) + ">");
  }
  // A hit would not write these.  A file that is missing, and new each time, bars one.
  if (!settings().stats_dir.empty() || !settings().dot_dir.empty() ||
      !settings().derive_file.empty())
    mark(out, "/dev/null/preplus-" + std::to_string(getpid()) + "-" +
                  std::to_string(time(nullptr)));
  fclose(out);
}

// In its depend mode, ccache runs no preprocessor and reads the output of -MD.
void add_dependences(void *, void *) {
  for (const std::string &path : input_files())
    add_make_dependence(path.c_str());
}

} // namespace

void declare_inputs_to_ccache(const char *plugin) {
  if (!started_by_ccache())
    return;
  register_callback(plugin, PLUGIN_FINISH_UNIT, add_dependences, nullptr);
  if (writes_line_markers()) {
    standard_output = dup(STDOUT_FILENO);
    register_callback(plugin, PLUGIN_FINISH, append_line_markers, nullptr);
  }
}

} // namespace preplus
