/* Each case ends in a jump back to the loop's test.  */
/* { dg-options "-fno-unroll-loops -fno-tracer -fno-tree-ch" } */
/* { dg-final { scan-remarks optimized {^removed a jump by copying \d+ bytes} } auto } */
/* { dg-final { scan-stats kernel {.transformations > 0 and removed > 5000} jumps } auto } */
#include "../harness.h"

OPAQUE word twist(word x) { return x * 7; }

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++) {
    if (half[i])
      a = twist(a) + b;
    else
      b = twist(b + 1) ^ a;
    data[i] += (a * b >> 9) + a * 0x12345 + b * 0x54321;
  }
  return a + b;
}
