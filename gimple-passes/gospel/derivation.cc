#include "gimple-passes/gospel/derivation.h"

#include "core/gospel/interactions.h"
#include "gcc-support/output-files.h"

namespace preplus::gospel {

namespace {

constexpr long derivation_format = 1;

// GCC's JSON values own their children, through plain pointers.
json::value *text(std::string_view words) {
  return new json::string(printable(words).c_str());
}

json::value *listed(const std::vector<Reason> &reasons, const Specification &first,
                    const Specification &second) {
  auto *list = new json::array;
  for (const Reason &reason : reasons) {
    auto *item = new json::object;
    item->set("action", text(first.quote(reason.action)));
    item->set("action_line", new json::integer_number(reason.action.line));
    item->set("change", text(reason.change));
    item->set("condition", text(second.quote(reason.condition)));
    item->set("condition_line", new json::integer_number(reason.condition.line));
    list->append(item);
  }
  return list;
}

} // namespace

void write_derivation(const std::string &path, const std::vector<Request> &requests) {
  auto *transformations = new json::array;
  for (const Request &request : requests) {
    const Specification &first = *request.specification;
    auto *row = new json::array;
    for (const Request &other : requests) {
      const Specification &second = *other.specification;
      const Interaction found = derive_interaction(first, second);
      auto *cell = new json::object;
      cell->set("enables", listed(found.enables, first, second));
      cell->set("disables", listed(found.disables, first, second));
      row->append(cell);
    }
    auto *item = new json::object;
    item->set("name", text(first.name));
    item->set("file", text(request.file));
    item->set("interactions", row);
    transformations->append(item);
  }
  json::object whole;
  whole.set("format", new json::integer_number(derivation_format));
  whole.set("transformations", transformations);
  pretty_printer printer;
  whole.print(&printer);
  pp_newline(&printer);
  write_file(path, pp_formatted_text(&printer));
}

} // namespace preplus::gospel
