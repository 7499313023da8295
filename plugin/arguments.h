// Parses -fplugin-arg-preplus-KEY[=VALUE].

#ifndef PREPLUS_PLUGIN_ARGUMENTS_H
#define PREPLUS_PLUGIN_ARGUMENTS_H

#include "gcc-support/base/settings.h"

namespace preplus {

inline constexpr char version[] = "0.1.0";

// Reports each fault as an error, and then returns nothing.  Prints the help or the
// version if asked to.
std::optional<Settings> parse_arguments(const plugin_name_args &plugin);

// One line per argument.
const std::string &help_text();

} // namespace preplus

#endif
