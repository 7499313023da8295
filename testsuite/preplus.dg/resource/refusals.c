/* The paper's Figure 1, with each reason for which a conditional move will not do.  */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms resource } */
/* { dg-options "-fno-unroll-loops -fno-tracer -fno-split-paths -fno-trapping-math" } */
/* { dg-final { scan-stats dear {.predicated == 0} rtl-sink } resource:machine=unlimited } */
#include "../harness.h"

#define FIGURE_1(name, type, assigns, value, reads)                                    \
  OPAQUE word name(word a, int n) {                                                    \
    word s = 1, b = 0;                                                                 \
    for (int i = 0; i < n; i++) {                                                      \
      type x;                                                                          \
      if (assigns) {                                                                   \
        data[i] = s;                                                                   \
        x = value;                                                                     \
      } else {                                                                         \
        x = (int)++data[i + 1];                                                        \
      }                                                                                \
      other[i] += i;                                                                   \
      if (reads)                                                                       \
        data[a % N] = b += x > 99;                                                     \
      s += b;                                                                          \
    }                                                                                  \
    return s;                                                                          \
  }

unsigned other[N];
word table[N];
double weight[N] = {[8] = 1, [80] = 1};

FIGURE_1(load, word, i & 7, table[a], rarely[i]) /* { dg-missed {may trap under a conditional move} resource:machine=unlimited } */
FIGURE_1(quotient, word, i & 7, s / a, rarely[i]) /* { dg-missed {is a copy|may trap} resource:machine=unlimited } */
FIGURE_1(real, double, i & 7, (int)s, rarely[i]) /* { dg-missed {has no conditional move for it} resource:machine=unlimited gcc<16 } */
FIGURE_1(real_test, word, weight[i] < 0.5, s * a, rarely[i]) /* { dg-missed {cannot be tested again} resource:machine=unlimited } */
FIGURE_1(two_tests, word, (i & 7) && __builtin_expect(often[i], 1), s * a, rarely[i]) /* { dg-missed {no one branch tells} resource:machine=unlimited } */
FIGURE_1(dear, word, i & 7, s * a, half[i]) /* { dg-missed {would cost more than sinking saves} resource:machine=unlimited } */

word kernel(word a, word b, int n) {
  /* With one iteration, neither the load nor the division runs.  */
  const word unrun = b == 3 ? load(1UL << 40, 1) + quotient(0, 1) : 0;
  return unrun + load(a % N, n) + quotient(a, n) + real(a, n) + real_test(a, n) +
         two_tests(a, n) + dear(a, n);
}
