#include "core/gospel/interactions.h"

#include <algorithm>
#include <tuple>

#include "core/gospel/facts.h"

namespace preplus::gospel {

namespace {

constexpr std::size_t max_reasons = 3;

// For more of each fact, and for less, in the order of Fact.
constexpr std::pair<std::string_view, std::string_view> phrases[] = {
    {"create a loop", "delete a loop"},
    {"create a statement", "delete a statement"},
    {"turn an operation into a copy", "turn a copy into an operation"},
    {"make an operand constant", "replace a constant"},
    {"bring two loops together", "part two loops"},
    {"mark a loop as parallel", "unmark a parallel loop"},
    {"add a use of a variable", "remove a use of a variable"},
    {"add a dependence through memory", "remove a dependence through memory"},
    {"make a loop counted", "leave a loop uncounted"},
    {"enlarge a loop", "shrink a loop"},
    {"change a loop's bounds", ""},
    {"change the direction of a dependence", ""},
    {"move code", ""},
    {"change an operation", ""},
    {"change an operand", ""},
};

std::string_view phrase(Fact fact, Ways ways) {
  const auto &[for_more, for_less] = phrases[static_cast<int>(fact)];
  return (ways & more) || for_less.empty() ? for_more : for_less;
}

bool is_direct(const Link &change, const Link &need) {
  return !change.is_incidental && change.ways != either && need.ways != either;
}

void add(std::vector<Reason> &reasons, const Link &change, const Link &need,
         Ways ways) {
  const auto is_same = [&](const Reason &reason) {
    return reason.action.begin == change.position.begin &&
           reason.condition.begin == need.position.begin;
  };
  if (ways != 0 && reasons.size() < max_reasons &&
      std::none_of(reasons.begin(), reasons.end(), is_same))
    reasons.push_back({change.position, phrase(change.fact, ways), need.position,
                       is_direct(change, need)});
}

} // namespace

Interaction derive_interaction(const Specification &first,
                               const Specification &second) {
  std::vector<Link> changes = changes_of(first);
  std::stable_sort(changes.begin(), changes.end(), [](const Link &a, const Link &b) {
    return std::tie(a.is_incidental, a.fact) < std::tie(b.is_incidental, b.fact);
  });
  const std::vector<Link> needs = needs_of(second);
  Interaction result;
  for (const bool direct : {true, false})
    for (const Link &change : changes)
      for (const Link &need : needs)
        if (change.fact == need.fact && is_direct(change, need) == direct) {
          add(result.enables, change, need, change.ways & need.ways);
          add(result.disables, change, need, change.ways & opposite(need.ways));
        }
  return result;
}

} // namespace preplus::gospel
