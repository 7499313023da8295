// Index and number types that all of core shares.

#ifndef PREPLUS_CORE_BASE_BASICS_H
#define PREPLUS_CORE_BASE_BASICS_H

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace preplus {

using BlockId = std::uint32_t;
using EdgeId = std::uint32_t;
using ExprId = std::uint32_t;

// Stands for "none" in each of the index types.
constexpr std::uint32_t no_id = UINT32_MAX;

// How often a block or an edge ran.  Any value is valid.
using Count = std::uint64_t;

// A count times a price, or a sum of those.  It is wide enough that no such sum
// overflows, and signed so that a gain can be negative.
__extension__ using Weight = __int128;

inline std::string to_string(Weight value) {
  const bool negative = value < 0;
  std::string digits;
  do {
    const int digit = static_cast<int>(value % 10);
    digits.insert(digits.begin(), static_cast<char>('0' + (negative ? -digit : digit)));
    value /= 10;
  } while (value != 0);
  return negative ? "-" + digits : digits;
}

// A read-only view of consecutive elements.
template <typename T> class Span {
public:
  Span(const T *begin, const T *end) : begin_(begin), end_(end) {}
  Span(const std::vector<T> &all) : begin_(all.data()), end_(begin_ + all.size()) {}

  const T *begin() const { return begin_; }
  const T *end() const { return end_; }
  std::size_t size() const { return static_cast<std::size_t>(end_ - begin_); }
  bool empty() const { return begin_ == end_; }
  const T &operator[](std::size_t i) const { return begin_[i]; }

private:
  const T *begin_;
  const T *end_;
};

// A set of indices that is emptied in time proportional to its size.  It keeps
// the order of insertion, so a search can use it as its own work list.
class IdSet {
public:
  explicit IdSet(std::size_t universe) : position_(universe, no_id) {}

  bool contains(std::uint32_t id) const { return position_[id] != no_id; }
  // The number of members that were inserted before ID, or no_id.
  std::uint32_t position(std::uint32_t id) const { return position_[id]; }
  const std::vector<std::uint32_t> &members() const { return members_; }
  std::size_t size() const { return members_.size(); }
  std::uint32_t operator[](std::size_t i) const { return members_[i]; }

  // Returns whether ID is new.
  bool insert(std::uint32_t id) {
    if (contains(id))
      return false;
    position_[id] = static_cast<std::uint32_t>(members_.size());
    members_.push_back(id);
    return true;
  }

  void clear() {
    for (const std::uint32_t id : members_)
      position_[id] = no_id;
    members_.clear();
  }

  void assign(Span<std::uint32_t> ids) {
    clear();
    for (const std::uint32_t id : ids)
      insert(id);
  }

private:
  std::vector<std::uint32_t> position_;
  std::vector<std::uint32_t> members_;
};

} // namespace preplus

#endif
