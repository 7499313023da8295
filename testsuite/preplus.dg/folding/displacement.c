/* In an unrolled loop, the steps of an index become displacements of the addresses
   that scale it.  */
/* { dg-require-target x86_64-* } */
/* { dg-expect-since 12 } */
/* { dg-options-since 13 "-mno-unroll-only-small-loops" } */
/* { dg-final { scan-remarks optimized {^delayed r\d+=r\d+\+0x[1-7]: [2-9] folded} } auto } */
/* { dg-final { scan-stats search {removed > 10000} folding } auto } */
#include "../harness.h"

static unsigned weights[N];

OPAQUE word search(const word *costs, const unsigned *flows, word at, word end) {
  word best = 0;
  for (; at != end; at++)
    if (costs[at] * flows[at] > 5000)
      best += at;
  return best;
}

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++)
    weights[i] = rarely[i] * 100 + 1;
  word s = a;
  for (int i = 0; i < 4; i++)
    s += search(data, weights, i, n);
  return s + b;
}
