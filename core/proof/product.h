// Walks two programs side by side, and pairs their blocks into steps.
//
// A step runs a few blocks of each, with no decision but at its end.  There both take
// the same way, so the steps form one flow graph.  It starts in step 0.

#ifndef PREPLUS_CORE_PROOF_PRODUCT_H
#define PREPLUS_CORE_PROOF_PRODUCT_H

#include <optional>

#include "core/proof/program.h"

namespace preplus::proof {

using StepId = std::uint32_t;

// A list that is nearly always this short.
template <typename T, std::size_t N> class ShortList {
public:
  void push_back(T value) {
    if (size_ == N)
      more_.assign(first_.begin(), first_.end());
    if (size_ < N)
      first_[size_] = value;
    else
      more_.push_back(value);
    ++size_;
  }
  std::size_t size() const { return size_; }
  const T *begin() const { return size_ <= N ? first_.data() : more_.data(); }
  const T *end() const { return begin() + size_; }
  const T &operator[](std::size_t i) const { return begin()[i]; }

private:
  std::size_t size_ = 0;
  std::array<T, N> first_ = {};
  std::vector<T> more_;
};

struct Step {
  // The way from a step to its successor number `index'.
  struct Way {
    StepId from;
    std::uint32_t index;
  };

  // By side.  One may have none.
  std::array<ShortList<BlockId, 2>, 2> blocks;
  ShortList<StepId, 2> successors;
  ShortList<Way, 2> ways_in;
  // Whether the two sides do just the same.
  bool is_unchanged = false;

  const ShortList<BlockId, 2> &blocks_of(Side side) const {
    return blocks[static_cast<std::size_t>(side)];
  }
};

// Nothing, if the two do not branch alike.
std::optional<std::vector<Step>> match_blocks(const Program &before,
                                              const Program &after);

} // namespace preplus::proof

#endif
