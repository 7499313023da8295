/* An address with two readers folds into both, and the updates of an index in an
   unrolled loop add up, though each of the rare paths between them needs the index.  */
/* { dg-require-target x86_64-* } */
/* { dg-options-since 13 "-mno-unroll-only-small-loops" } */
/* { dg-final { scan-remarks optimized {^delayed .*: 2 folded, 0 inserted .* in scatter,} } auto } */
/* { dg-final { scan-remarks optimized {^delayed .* [1-9] inserted .* in scan,} } auto } */
/* { dg-final { scan-stats scan {removed > 10000} folding } auto } */
#include "../harness.h"

OPAQUE void scatter(double *sums, const word *index, int n) {
  for (int i = 0; i < n; i++)
    sums[index[i] % 128] += i;
}

OPAQUE word scan(const unsigned char *bytes, word at, word end, word *last) {
  for (; at != end; at++)
    if (bytes[at] * 200 + data[at] > 199)
      *last = at;
  return at;
}

word kernel(word a, word b, int n) {
  static double sums[128];
  scatter(sums, data, n);
  word s = sums[b % 128];
  for (int i = 0; i < 4; i++)
    s += scan(rarely, i, n, &b);
  return s + a + b;
}
