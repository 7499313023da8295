// Every identity that a proof may use.  The tests have Z3 prove each, as the code
// applies it; one without a case there fails them.
//
// Here x:y is x below y, x[i, n] is n bits of x from bit i, and c and d are numbers.

#ifndef PREPLUS_CORE_PROOF_RULES_H
#define PREPLUS_CORE_PROOF_RULES_H

#include <cstdint>

namespace preplus::proof {

enum class Rule : std::uint8_t {
  // Applied as a term is made.
  extract_all,        // x[0, all] = x
  extract_of_number,  // c[i, n] = d
  extract_of_extract, // x[i, n][j, m] = x[i + j, m]
  extract_of_concat,  // (x:y)[i, n] = a part of x, of y, or of both
  join_numbers,       // c:d = one number
  join_extracts,      // x[i, n]:x[i + n, m] = x[i, n + m]
  regroup_concat,     // (x:y):z = x:(y:z)
  join_offsets,       // (x + c) + d = x + (c + d), and x + 0 = x
  undo_packing,       // unpack(a, pack(a, x)) = x, and the other way round

  // Applied on the way to a normal form.
  fold_numbers,         // an operation on numbers is one
  commute,              // a op b = b op a
  collect_sum,          // sums, differences and multiples are one linear form
  truncate_operands,    // (a op b)[i, n] = a[i, n] op b[i, n]; in arithmetic, i = 0
  narrow_extract,       // (a op b)[i, n] = (a op b)[0, i + n][i, n]
  extract_of_multiple,  // (x * 2^k)[i, n] = (0:x)[i, n], with k zeros
  extract_of_extension, // sext(x)[i, n] = a part of x, extended if need be
  extend_twice,         // sext(sext(x)) = sext(x)
  extend_high_part,     // sext(x:y) = x:sext(y)
  bitwise_identity,     // x & 0, x & ~0, x | x, x ^ x and the like
  bitwise_regroup,      // (x op y) op z in any order
  bitwise_of_concat,    // (x:y) op c = (x op c[..]):(y op c[..])
  mask_as_concat,       // x & c and x | c are runs of bits of x, and of c
  complement_as_sum,    // ~x = -x - 1
  test_of_compare,      // test(compare(a, b)) = the relation of a and b
  equal_as_difference,  // a == b is a - b == 0, or b - a == 0
  zero_test,            // x:0 == 0 is x == 0, and on one bit that is not x
  number_on_right,      // c < x is not x < c + 1; x < 1 without sign is x == 0
  select_known,         // select(c, a, b) = a or b, and select(x, a, a) = a
  select_negated,       // select(not x, a, b) = select(x, b, a)

  // Applied to a load that follows a store, if their addresses differ by a number.
  load_past_store, // they share no byte
  forward_store,   // the load reads a part of what was stored
};

constexpr unsigned num_rules = static_cast<unsigned>(Rule::forward_store) + 1;

} // namespace preplus::proof

#endif
