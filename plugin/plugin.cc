// The entry point: checks the compiler, reads the arguments, registers the passes.

#include "gcc-support/base/gcc-compat.h"

#include "plugin-version.h"

#include "gcc-support/report/advice.h"
#include "gcc-support/report/ccache.h"
#include "gcc-support/report/statistics.h"
#include "plugin/arguments.h"
#include "plugin/pipeline.h"

__attribute__((visibility("default"))) int plugin_is_GPL_compatible;

namespace preplus {

namespace {

// In another GCC, any of GCC's symbols may be null; the Makefile makes them weak.  So
// nothing may use one before the check, not even to initialise a static object.  The
// exception is `error', whose signature has no type that changes, such as a location.
bool agree(const char *field, const std::string &ours, const std::string &theirs) {
  if (ours == theirs)
    return true;
  error("preplus was built for another GCC: the field %qs is %qs in the plugin, and "
        "%qs in this compiler; rebuild it with %<make TARGET_CC=COMPILER%>, naming the "
        "compiler that will load it",
        field, ours.c_str(), theirs.c_str());
  return false;
}

// The configure command less the options that name a folder.  Those change no type in
// the compiler, and an installer that relocates it rewrites them in the headers alone.
std::string without_folders(std::string_view command) {
  std::string kept;
  while (!command.empty()) {
    const std::string_view option = command.substr(0, command.find(" --", 1));
    const size_t value = option.find('=');
    if (value == std::string_view::npos || option.substr(value, 2) != "=/")
      kept += option;
    command.remove_prefix(option.size());
  }
  return kept;
}

// Compares what plugin_default_version_check does, and names the field that differs.
bool built_for(const plugin_gcc_version &running) {
  const plugin_gcc_version &ours = gcc_version;
  return agree("version", ours.basever, running.basever) &&
         agree("date stamp", ours.datestamp, running.datestamp) &&
         agree("development phase", ours.devphase, running.devphase) &&
         agree("revision", ours.revision, running.revision) &&
         agree("configure arguments", without_folders(ours.configuration_arguments),
               without_folders(running.configuration_arguments));
}

} // namespace

} // namespace preplus

__attribute__((visibility("default"))) int plugin_init(plugin_name_args *plugin,
                                                       plugin_gcc_version *version) {
  if (!preplus::built_for(*version))
    return 1;
  std::optional<preplus::Settings> settings = preplus::parse_arguments(*plugin);
  if (!settings)
    return 0; // The errors end the compile.
  preplus::install_settings(std::move(*settings));

  const char *name = plugin->base_name;
  static plugin_info info = {preplus::version, preplus::help_text().c_str()};
  register_callback(name, PLUGIN_INFO, nullptr, &info);
  preplus::declare_inputs_to_ccache(name);
  register_callback(
      name, PLUGIN_START_UNIT, [](void *, void *) { preplus::mark_plugin_present(); },
      nullptr);
  register_callback(
      name, PLUGIN_FINISH_UNIT, [](void *, void *) { preplus::write_statistics(); },
      nullptr);
  preplus::register_pipeline(name);
  return 0;
}
