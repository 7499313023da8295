#include "core/machines/schedule.h"

#include <algorithm>
#include <numeric>

namespace preplus {

namespace {

// No operation issues further than this behind the last, which keeps the search for a
// slot short in a huge block.
constexpr Cycle max_backfill = 64;

} // namespace

Schedule::Schedule(const UnitTable &table, const Operations &operations)
    : table_(&table), columns_(table.units.size() + 1), issued_(operations.size()) {
  const auto delay = [&](const Operations::Dependence &dependence) {
    return dependence.needs_result ? table[operations.kinds_[dependence.on]].latency
                                   : 0;
  };
  std::vector<Cycle> height(operations.size(), 0);
  for (std::size_t op = operations.size(); op-- > 0;)
    for (const Operations::Dependence &dependence : operations.dependences(op))
      height[dependence.on] =
          std::max(height[dependence.on], height[op] + delay(dependence));

  // An operation is at least as high as those that depend on it, so it comes first.
  std::vector<std::uint32_t> order(operations.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return height[a] != height[b] ? height[a] > height[b] : a < b;
  });

  for (const std::uint32_t op : order) {
    Window window;
    window.first = length_ - std::min(length_, max_backfill);
    for (const Operations::Dependence &dependence : operations.dependences(op))
      window.first = std::max(window.first, issued_[dependence.on] + delay(dependence));
    if (const std::optional<Slot> slot = find(operations.kinds_[op], window)) {
      occupy(*slot);
      issued_[op] = slot->cycle;
      length_ = std::max(length_, slot->cycle + 1);
    }
  }
}

bool Schedule::claim(OpClass kind, Window window) {
  const std::optional<Slot> slot = find(kind, clipped(window));
  if (slot)
    occupy(*slot);
  return slot.has_value();
}

Window Schedule::clipped(Window window) const {
  return {window.first, std::min(window.last, length_ - 1)};
}

std::optional<Schedule::Slot> Schedule::find(OpClass kind, Window window) const {
  for (Cycle cycle = window.first; cycle <= window.last; ++cycle)
    if (load(cycle, columns_ - 1) < table_->issue_width)
      for (const UnitId unit : (*table_)[kind].units)
        if (is_idle({cycle, unit}))
          return Slot{cycle, unit};
  return std::nullopt;
}

// An issue keeps a copy busy for its interval.  So with one copy this is the paper's
// rule: nothing is issued within the interval, less one, on either side.
bool Schedule::is_idle(Slot slot) const {
  const UnitTable::Unit &unit = table_->units[slot.unit];
  for (Cycle cycle = slot.cycle; cycle < slot.cycle + unit.interval; ++cycle)
    if (load(cycle, slot.unit) >= unit.copies)
      return false;
  return true;
}

void Schedule::occupy(Slot slot) {
  const std::size_t end = slot.cycle + table_->units[slot.unit].interval;
  load_.resize(std::max(load_.size(), end * columns_), 0);
  for (std::size_t cycle = slot.cycle; cycle < end; ++cycle)
    ++load_[cycle * columns_ + slot.unit];
  ++load_[slot.cycle * columns_ + columns_ - 1];
}

unsigned Schedule::load(Cycle cycle, std::size_t column) const {
  const std::size_t index = cycle * columns_ + column;
  return index < load_.size() ? load_[index] : 0;
}

} // namespace preplus
