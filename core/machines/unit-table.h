// A machine as code motion sees it: its functional units, and what may issue to each.
// docs/machines.md describes the file.

#ifndef PREPLUS_CORE_MACHINES_UNIT_TABLE_H
#define PREPLUS_CORE_MACHINES_UNIT_TABLE_H

#include <array>
#include <optional>
#include <string_view>

#include "core/base/basics.h"

namespace preplus {

enum class OpClass : std::uint8_t {
  alu,
  shift,
  multiply,
  divide,
  load,
  store,
  float_arithmetic,
  float_divide,
  float_load,
  branch,
};
constexpr std::size_t num_op_classes = static_cast<std::size_t>(OpClass::branch) + 1;

using UnitId = std::uint32_t;

struct UnitTable {
  struct Unit {
    std::string name;
    unsigned copies = 1;
    // A copy accepts one operation in this many cycles.
    unsigned interval = 1;
  };
  struct Class {
    // Any one of these will do.  The first is preferred.
    std::vector<UnitId> units;
    unsigned latency = 1;
  };

  const Class &operator[](OpClass kind) const {
    return classes[static_cast<std::size_t>(kind)];
  }

  unsigned issue_width = 1;
  // Whether operations issue in program order, so that a slot left free is lost.
  bool in_order = false;
  std::vector<Unit> units;
  std::array<Class, num_op_classes> classes;
};

struct LoadedTable {
  std::optional<UnitTable> table;
  // If there is no table: "FILE:LINE: cause".
  std::string failure;
};

// FILE is only for the message.
LoadedTable parse_unit_table(std::string_view text, const std::string &file);

// Loads the shipped table with that name, or else the file.
LoadedTable load_unit_table(const std::string &name_or_file);

} // namespace preplus

#endif
