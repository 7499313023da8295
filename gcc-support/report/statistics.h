// The statistics file of this unit.  docs/formats.md describes it.

#ifndef PREPLUS_GCC_SUPPORT_REPORT_STATISTICS_H
#define PREPLUS_GCC_SUPPORT_REPORT_STATISTICS_H

#include "gcc-support/base/gcc-compat.h"

#include "core/base/basics.h"

namespace preplus {

bool statistics_wanted();

// Values that any reader of JSON accepts.  The object or array that gets one owns it.
json::value *json_text(std::string_view text);
json::value *json_number(Weight number);

// The current function's name in the assembly.
const char *function_symbol();

// Adds a row for the current function, and lets the caller fill it.
class StatisticsRow {
public:
  StatisticsRow(const char *pass, Weight evaluations_before, Weight evaluations_after);

  void set(const char *key, Weight number);
  void set(const char *key, std::string_view text);

private:
  json::object *row_;
};

// Called once, when the unit is finished.
void write_statistics();

} // namespace preplus

#endif
