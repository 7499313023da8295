/* GCC is told that each index is never negative, but no statement shows it.  Each
   function has the shape that one rule of the proof must not be taken in by.  */
/* { dg-require-target x86_64-* } */
/* { dg-expect-since 12 } */
/* { dg-options "-fno-unroll-loops -fno-peel-loops -fno-ivopts -fno-version-loops-for-strides" } */
/* { dg-algorithms auto } */
/* { dg-final { check-stats "nothing is proved" {[.[].functions[] | select(.pass == "gimple-signs" and (.name | startswith("by_")))] | length == 11 and all(.transformations == 0)} } auto } */
#include "../harness.h"

#define ASSUME(condition) ((condition) ? (void)0 : __builtin_unreachable())

#define LOOK_UP(name, guard, index)                                                    \
  OPAQUE word name(const word *table, int a, int b) {                                  \
    const int i = index;                                                               \
    if (!(guard))                                                                      \
      return 0;                                                                        \
    const int at = i + 1;                                                              \
    ASSUME(at >= 0);                                                                   \
    return table[at];                                                                  \
  }

LOOK_UP(by_and, 1, a & b)
LOOK_UP(by_quotient, 1, (a & 255) / b)
LOOK_UP(by_remainder, 1, a % b)
LOOK_UP(by_shift, 1, (a & 1) << (b & 63))
LOOK_UP(by_wrapping, 1, ((a & 255U) - (b & 255U)) ^ 1)
LOOK_UP(by_low_byte, (unsigned char)i < 100, a ^ b)
LOOK_UP(by_unsigned_view, (unsigned)i > 5, a ^ b)
LOOK_UP(by_upper_bound, i < 100, a ^ b)

OPAQUE word by_false_edge(const word *table, int a, int b) {
  if (a > 100)
    return table[0] / b;
  const int at = a + 1;
  ASSUME(at >= 0);
  return table[at];
}

OPAQUE word by_induction(const word *table, int step, int n) {
  word s = 0;
  int i = 0;
  do {
    const int at = i + 1;
    ASSUME(at >= 0);
    s = s * 3 + table[at];
    i += step;
  } while (--n);
  return s;
}

OPAQUE word by_descent(const word *table, int start, int bit, int n) {
  word s = 0;
  int i = start & 255;
  do {
    const int at = (i + 3) ^ (bit & 1);
    ASSUME(at >= 0);
    s = s * 3 + table[at];
    i--;
  } while (--n);
  return s;
}

word kernel(word a, word b, int n) {
  word s = by_induction(data, 1, n) + by_descent(data, n - 4, a, n - 1) + b;
  for (int i = 0; i < n; i++) {
    const int x = 32 + i % 32, y = 1 + i % 4;
    s += by_and(data, x, y) + by_quotient(data, x, y) + by_remainder(data, x, y) +
         by_shift(data, x, y) + by_wrapping(data, x, y) + by_low_byte(data, x, y) +
         by_unsigned_view(data, x, y) + by_upper_bound(data, x, y) +
         by_false_edge(data, x, y);
  }
  return s;
}
