/* An address with two readers folds into both, and a pointer's updates add up, though
   each of the exits between them needs the pointer.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-unroll-loops -fno-peel-loops" } */
/* { dg-final { scan-remarks optimized {^delayed .*: 2 folded, 0 inserted .* in scatter,} } auto } */
/* { dg-final { scan-remarks optimized {^delayed .* [1-9] inserted .* in scan,} } auto } */
/* { dg-final { scan-stats scan {removed > 10000} folding } auto } */
#include "../harness.h"

OPAQUE void scatter(double *sums, const word *index, int n) {
  for (int i = 0; i < n; i++)
    sums[index[i] % 128] += i;
}

OPAQUE const unsigned char *scan(const unsigned char *p, const unsigned char *end) {
  while (!*++p && !*++p && !*++p && !*++p && p < end)
    ;
  return p;
}

word kernel(word a, word b, int n) {
  static double sums[128];
  scatter(sums, data, n);
  word s = sums[b % 128];
  for (int i = 0; i < 4; i++)
    s = s * 3 + (scan(rarely + 50 + i, rarely + n - 8) - rarely);
  return s + a;
}
