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

// Makes the same comparison as plugin_default_version_check, but names the field.
bool built_for(const plugin_gcc_version &running) {
  using Field = const char *plugin_gcc_version::*;
  const std::pair<const char *, Field> fields[] = {
      {"version", &plugin_gcc_version::basever},
      {"date stamp", &plugin_gcc_version::datestamp},
      {"development phase", &plugin_gcc_version::devphase},
      {"revision", &plugin_gcc_version::revision},
      {"configure arguments", &plugin_gcc_version::configuration_arguments},
  };
  for (const auto &[name, field] : fields)
    if (strcmp(gcc_version.*field, running.*field) != 0) {
      error_at(UNKNOWN_LOCATION,
               "preplus was built for another GCC: the field %qs is %qs in the plugin, "
               "and %qs in this compiler",
               name, gcc_version.*field, running.*field);
      inform(UNKNOWN_LOCATION, "rebuild it with %<make TARGET_CC=COMPILER%>, naming "
                               "the compiler that will load it");
      return false;
    }
  return true;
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
