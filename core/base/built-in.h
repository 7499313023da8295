// The unit tables and specifications that are compiled into the plugin.

#ifndef PREPLUS_CORE_BASE_BUILT_IN_H
#define PREPLUS_CORE_BASE_BUILT_IN_H

#include <optional>
#include <string>
#include <string_view>

namespace preplus {

// The text of the file whose name is NAME, in any letter case, and then SUFFIX.
std::optional<std::string_view> built_in_text(std::string_view name,
                                              std::string_view suffix);

// The names that go with SUFFIX, separated by commas.
std::string built_in_names(std::string_view suffix);

} // namespace preplus

#endif
