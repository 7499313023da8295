#include "core/machines/unit-table.h"

#include <algorithm>
#include <map>

#include "core/base/built-in.h"
#include "core/base/text.h"

#define TOML_EXCEPTIONS 0
#define TOML_ENABLE_FORMATTERS 0
// Some of the parser's assertions fail on faulty input that it goes on to report.
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>

namespace preplus {

namespace {

constexpr unsigned format = 1;
// This also bounds the parser's recursion, which a dotted key of any depth can drive.
constexpr std::size_t max_bytes = 16384;
constexpr std::size_t max_units = 32;
constexpr unsigned max_number = 255;

using Names = std::vector<std::string>;

// In the order of OpClass.
Names class_names() {
  return {"alu",   "shift", "multiply",     "divide",     "load",
          "store", "float", "float_divide", "float_load", "branch"};
}

std::string quoted(std::string_view name) { return "'" + std::string(name) + "'"; }

std::string listed(const Names &names) {
  std::string list;
  for (const std::string &name : names)
    list += (list.empty() ? "" : ", ") + name;
  return list;
}

std::string located(const std::string &file, const toml::source_region &where,
                    std::string_view cause) {
  return file + ":" + std::to_string(std::max(where.begin.line, 1U)) + ": " +
         std::string(cause);
}

// Keeps the first fault, and carries on with harmless values.
class Reader {
public:
  explicit Reader(const std::string &file) : file_(file) {}

  LoadedTable read(const toml::table &root) {
    const Section top = section(&root, "the file");
    // Another format may have other keys.
    if (const unsigned found = number(top, "format"); found != format)
      fail(required(top, "format"), "this is format " + std::to_string(found) +
                                        ", and the plugin reads format " +
                                        std::to_string(format));
    allow(top, {"format", "issue_width", "in_order", "units", "operations"});
    table_.issue_width = number(top, "issue_width");
    table_.in_order = flag(top, "in_order");
    read_units(section(required(top, "units"), "[units]"));
    read_classes(section(required(top, "operations"), "[operations]"));
    if (!failure_.empty())
      return {std::nullopt, failure_};
    return {std::move(table_), ""};
  }

private:
  // A TOML table, with its keys in lower case.
  struct Section {
    const toml::node *node;
    std::string title;
    std::map<std::string, const toml::node *> entries;
  };

  // NODE is null only after an earlier fault.
  void fail(const toml::node *node, const std::string &cause) {
    if (failure_.empty())
      failure_ = located(file_, node->source(), cause);
  }

  Section section(const toml::node *node, const std::string &title) {
    Section result{node, title, {}};
    if (!node || !node->is_table()) {
      fail(node, title + " must be a table of keys and values");
      return result;
    }
    for (const auto &[key, value] : *node->as_table())
      if (!result.entries.emplace(lower_case(key.str()), &value).second)
        fail(&value, title + " has " + quoted(key.str()) + " twice");
    return result;
  }

  void allow(const Section &in, const Names &keys) {
    for (const auto &[key, value] : in.entries)
      if (std::find(keys.begin(), keys.end(), key) == keys.end())
        fail(value, "unknown key " + quoted(key) + " in " + in.title +
                        "; valid keys are " + listed(keys));
  }

  const toml::node *required(const Section &in, const std::string &key) {
    if (const auto found = in.entries.find(key); found != in.entries.end())
      return found->second;
    fail(in.node, in.title + " lacks " + quoted(key));
    return nullptr;
  }

  unsigned number(const Section &in, const std::string &key) {
    const toml::node *node = required(in, key);
    const std::int64_t value = node ? node->value_exact<std::int64_t>().value_or(0) : 0;
    if (value >= 1 && value <= max_number)
      return static_cast<unsigned>(value);
    fail(node, quoted(key) + " must be a whole number from 1 to " +
                   std::to_string(max_number) +
                   (node && node->is_string() ? ", without quotes" : ""));
    return 1;
  }

  unsigned number_or_one(const Section &in, const std::string &key) {
    return in.entries.count(key) != 0 ? number(in, key) : 1;
  }

  bool flag(const Section &in, const std::string &key) {
    const auto found = in.entries.find(key);
    if (found == in.entries.end())
      return false;
    if (!found->second->is_boolean())
      fail(found->second, quoted(key) + " must be true or false");
    return found->second->value_or(false);
  }

  void read_units(const Section &units) {
    if (units.entries.empty() || units.entries.size() > max_units) {
      fail(units.node, "there must be from 1 to " + std::to_string(max_units) +
                           " units, not " + std::to_string(units.entries.size()));
      return;
    }
    for (const auto &[name, node] : units.entries) {
      const Section unit = section(node, "unit " + quoted(name));
      allow(unit, {"copies", "interval"});
      table_.units.push_back(
          {name, number_or_one(unit, "copies"), number_or_one(unit, "interval")});
    }
  }

  void read_classes(const Section &operations) {
    const Names names = class_names();
    allow(operations, names);
    for (std::size_t i = 0; i < num_op_classes; ++i) {
      const Section entry =
          section(required(operations, names[i]), "operation " + quoted(names[i]));
      allow(entry, {"units", "latency"});
      table_.classes[i] = {unit_list(required(entry, "units")),
                           number_or_one(entry, "latency")};
    }
  }

  std::vector<UnitId> unit_list(const toml::node *node) {
    if (!node || !node->is_array() || !node->is_homogeneous(toml::node_type::string)) {
      fail(node, "'units' must be a list of one or more quoted names");
      return {};
    }
    Names known;
    for (const UnitTable::Unit &unit : table_.units)
      known.push_back(unit.name);
    std::vector<UnitId> ids;
    for (const toml::node &item : *node->as_array()) {
      const std::string &name = item.as_string()->get();
      const auto id = static_cast<UnitId>(
          std::find(known.begin(), known.end(), lower_case(name)) - known.begin());
      if (id == known.size())
        fail(&item, "unknown unit " + quoted(name) + "; [units] has " + listed(known));
      else if (std::find(ids.begin(), ids.end(), id) != ids.end())
        fail(&item, "unit " + quoted(name) + " is listed twice");
      ids.push_back(id);
    }
    return ids;
  }

  const std::string &file_;
  UnitTable table_;
  std::string failure_;
};

} // namespace

LoadedTable parse_unit_table(std::string_view text, const std::string &file) {
  const toml::parse_result parsed = toml::parse(text);
  if (!parsed)
    return {std::nullopt,
            located(file, parsed.error().source(), parsed.error().description())};
  return Reader(file).read(parsed.table());
}

LoadedTable load_unit_table(const std::string &name_or_file) {
  if (const auto text = built_in_text(name_or_file, ".toml"))
    return parse_unit_table(*text, name_or_file);
  const FileText file = read_text_file(name_or_file, max_bytes);
  if (!file.failure.empty())
    return {std::nullopt, name_or_file + ": " + file.failure +
                              " (the shipped tables are " + built_in_names(".toml") +
                              ")"};
  return parse_unit_table(file.text, name_or_file);
}

} // namespace preplus
