#include "gimple-passes/gospel/derivation.h"

#include "core/gospel/interactions.h"
#include "gcc-support/base/output-files.h"
#include "gcc-support/report/statistics.h"

namespace preplus::gospel {

namespace {

constexpr long derivation_format = 1;

// GCC's JSON values own their children, through plain pointers.
json::value *listed(const std::vector<Reason> &reasons, const Specification &first,
                    const Specification &second) {
  auto *list = new json::array;
  for (const Reason &reason : reasons) {
    auto *item = new json::object;
    item->set("action", json_text(first.quote(reason.action)));
    item->set("action_line", json_number(reason.action.line));
    item->set("change", json_text(reason.change));
    item->set("condition", json_text(second.quote(reason.condition)));
    item->set("condition_line", json_number(reason.condition.line));
    item->set("direct", new json::literal(reason.is_direct));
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
    item->set("name", json_text(first.name));
    item->set("file", json_text(request.file));
    item->set("interactions", row);
    transformations->append(item);
  }
  json::object whole;
  whole.set("format", json_number(derivation_format));
  whole.set("transformations", transformations);
  write_file(path, json_line(whole));
}

} // namespace preplus::gospel
