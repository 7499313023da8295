/* The join starts with a chain whose first link fits beside the chains of both arms.  */
/* { dg-expect-on x86_64-* i?86-* } */
/* { dg-options "-fno-unroll-loops -fno-tracer -fno-split-paths -fno-if-conversion" } */
/* { dg-algorithms auto:machine=itanium2 auto:machine=itanium2:-fcompare-debug } */
/* { dg-final { scan-remarks optimized {^filled free slots: \d+ moved} } auto:machine=itanium2 } */
/* { dg-final { scan-stats kernel {.predicted_cycles_saved > 15000} slots } auto:machine=itanium2 } */
/* { dg-final { no-stats kernel slots } auto:machine=x86-64 auto:machine=itanium2:post-ra=off } */
/* { dg-final { scan-remarks missed {^candidate resource loses in kernel} } auto:machine=itanium2:effort=2 } */
#include "../harness.h"

OPAQUE word twist(word x) { return x * 7; }

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++) {
    if (half[i])
      data[0] = (data[0] * 77 >> 3) * 91;
    else
      data[N] = (data[N] * 55 >> 5) + 33;
    a = twist(((a ^ 0x55) >> 3) * b + 9);
  }
  return a + b;
}
