// Bit vectors: one bit per expression, and one row of them per block or edge.

#ifndef PREPLUS_CORE_BASE_BIT_MATRIX_H
#define PREPLUS_CORE_BASE_BIT_MATRIX_H

#include <algorithm>

#include "core/base/basics.h"

namespace preplus {

using Word = std::uint64_t;
constexpr std::size_t word_bits = 64;
constexpr Word all_ones = ~Word{0};

// Calls VISIT with the number of each bit that is set in BITS, which is word
// number INDEX of its row.
template <typename Visit> void for_each_bit(Word bits, std::size_t index, Visit visit) {
  for (; bits != 0; bits &= bits - 1)
    visit(static_cast<std::uint32_t>(index * word_bits + __builtin_ctzll(bits)));
}

// Clients combine rows a word at a time.  Bits past the last column may hold
// anything: whoever enumerates bits masks with a matrix that is built by set().
class BitMatrix {
public:
  BitMatrix() = default;
  BitMatrix(std::size_t rows, std::size_t columns, bool value = false)
      : rows_(rows), columns_(columns), words_((columns + word_bits - 1) / word_bits),
        bits_(rows * words_, value ? all_ones : 0) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  std::size_t words() const { return words_; }

  Word *operator[](std::size_t row) { return bits_.data() + row * words_; }
  const Word *operator[](std::size_t row) const { return bits_.data() + row * words_; }

  bool test(std::size_t row, std::size_t column) const {
    return ((*this)[row][column / word_bits] & mask(column)) != 0;
  }
  void set(std::size_t row, std::size_t column) {
    (*this)[row][column / word_bits] |= mask(column);
  }
  void reset(std::size_t row, std::size_t column) {
    (*this)[row][column / word_bits] &= ~mask(column);
  }
  void fill_row(std::size_t row, bool value) {
    std::fill_n((*this)[row], words_, value ? all_ones : 0);
  }

private:
  static Word mask(std::size_t column) { return Word{1} << (column % word_bits); }

  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::size_t words_ = 0;
  std::vector<Word> bits_;
};

// A single row.
class BitVector {
public:
  BitVector() = default;
  explicit BitVector(std::size_t size) : row_(1, size) {}

  Word &operator[](std::size_t word) { return row_[0][word]; }
  Word operator[](std::size_t word) const { return row_[0][word]; }
  std::size_t words() const { return row_.words(); }

  bool test(std::size_t bit) const { return row_.test(0, bit); }
  void set(std::size_t bit) { row_.set(0, bit); }
  void reset(std::size_t bit) { row_.reset(0, bit); }
  void clear() { row_.fill_row(0, false); }
  bool any() const {
    return std::any_of(row_[0], row_[0] + words(), [](Word w) { return w != 0; });
  }

private:
  BitMatrix row_;
};

} // namespace preplus

#endif
