// A quick list schedule of one block, and the slots that it leaves FREE.

#ifndef PREPLUS_CORE_MACHINES_SCHEDULE_H
#define PREPLUS_CORE_MACHINES_SCHEDULE_H

#include "core/machines/unit-table.h"

namespace preplus {

using Cycle = std::uint32_t;

// The cycles from FIRST to LAST, as far as the block has them.
struct Window {
  Cycle first = 0;
  Cycle last = UINT32_MAX;
};

// The operations of a block in program order, and their dependences.
class Operations {
public:
  // Returns the operation's number.
  std::uint32_t add(OpClass kind) {
    kinds_.push_back(kind);
    first_.push_back(static_cast<std::uint32_t>(dependences_.size()));
    return static_cast<std::uint32_t>(kinds_.size() - 1);
  }
  // The operation added last needs the result of EARLIER.
  void reads(std::uint32_t earlier) { dependences_.push_back({earlier, true}); }
  // It may share a cycle with EARLIER, but not overtake it.
  void follows(std::uint32_t earlier) { dependences_.push_back({earlier, false}); }

  std::size_t size() const { return kinds_.size(); }

private:
  friend class Schedule;

  struct Dependence {
    std::uint32_t on;
    bool needs_result;
  };
  Span<Dependence> dependences(std::size_t op) const {
    const std::size_t end = op + 1 < size() ? first_[op + 1] : dependences_.size();
    return {dependences_.data() + first_[op], dependences_.data() + end};
  }

  std::vector<OpClass> kinds_;
  std::vector<std::uint32_t> first_;
  std::vector<Dependence> dependences_;
};

class Schedule {
public:
  // Issues each operation as early as it can go, those on the longest chains first.
  // TABLE must outlive the schedule.
  Schedule(const UnitTable &table, const Operations &operations);

  // The cycles up to the last issue.  An empty block has one.
  Cycle length() const { return length_; }
  Cycle issue_cycle(std::uint32_t operation) const { return issued_[operation]; }

  // FREE: some cycle of WINDOW has an issue slot, and an idle copy of a unit that KIND
  // may use.  One more such operation would then delay no other.
  bool is_free(OpClass kind, Window window = {}) const {
    return find(kind, clipped(window)).has_value();
  }
  // Uses up such a slot.  Returns whether there was one.
  bool claim(OpClass kind, Window window = {});

private:
  struct Slot {
    Cycle cycle;
    UnitId unit;
  };

  Window clipped(Window window) const;
  std::optional<Slot> find(OpClass kind, Window window) const;
  bool is_idle(Slot slot) const;
  void occupy(Slot slot);
  unsigned load(Cycle cycle, std::size_t column) const;

  const UnitTable *table_;
  // A row for each cycle: the busy copies of each unit, and then the issues.
  std::vector<std::uint8_t> load_;
  std::size_t columns_;
  std::vector<Cycle> issued_;
  Cycle length_ = 1;
};

} // namespace preplus

#endif
