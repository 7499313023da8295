/* Propagation makes a copy dead, and the rest of the chain follows `cost' to the one
   path that reads it.  */
/* { dg-expect-on x86_64-* } */
/* { dg-expect-since 12 } */
/* { dg-options "-fno-unroll-loops -fno-peel-loops" } */
/* { dg-final { scan-remarks optimized {^propagated \w+=\w+ .* in kernel,} } auto:rtl=off } */
/* { dg-final { scan-stats kernel {removed > 100000} early-post-ra } auto:rtl=off } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  int best = 0;
  for (int i = 0; i < n; i++) {
    const word cost = data[i] * a + rarely[i] * b;
    if (rarely[i] && cost != b) {
      b ^= cost;
      best = i;
    }
  }
  return b + best;
}
