/* The constant goes into the register that it already uses, or else into a free one
   when that is overwritten in the loop.  */
/* { dg-options "-fno-move-loop-invariants -fno-unroll-loops" } */
/* { dg-require-target x86_64-* } */
/* { dg-final { scan-remarks optimized {^hoisted \w+=0x123456789ab: .* in kernel,} } auto } */
/* { dg-final { scan-remarks optimized {^kept in a free register \w+=0x3456789abcd} } auto } */
#include "../harness.h"

OPAQUE word busy(const word *p, word n) {
  word s = 0;
  for (const word *end = p + n; p != end; p++) {
    s = (s ^ 0x3456789abcd) * 3;
    s ^= *p >> 3;
  }
  return s;
}

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++)
    a = (a ^ 0x123456789ab) + b;
  return a + busy(data, n);
}
