/* The quotient is dead in half of the turns, but the edge that needs it must be split.
   Only an operation that the unit table shows to be slow is worth the jump.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-tree-sink -fno-unroll-loops -fno-tracer -fno-split-paths" } */
/* { dg-algorithms auto } */
/* { dg-final { scan-remarks optimized {^sank \w+=\w+/\w+} } auto:gimple=off:rtl=off } */
/* { dg-final { scan-remarks missed {^\w+=\w+/\w+ stays: no placement is cheaper} } auto:gimple=off:rtl=off:machine=unlimited } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  double s = a;
  for (int i = 0; i < n; i++) {
    double quotient = (double)(int)data[i] / (int)b;
    if (half[i])
      quotient = (int)data[i + 1]++;
    s = s / 2 + quotient;
  }
  return s;
}
