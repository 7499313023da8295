/* Of three calls to one function, only the hot one gets a copy.  */
/* { dg-algorithms auto } */
/* { dg-final { scan-stats kernel {.transformations == 1 and removed == 40000} inlining } auto } */
/* { dg-final { no-stats kernel inlining } auto:-fno-inline-functions auto:--param=max-inline-insns-auto=10 } */
/* { dg-final { no-stats kernel inlining } auto:-finline-limit=20 auto:-Wstack-usage=500 } */
#include "../harness.h"
#include "stir.h"

word stir(word a, word b) { return STIR, a ^ b; }

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++)
    a += stir(a, data[i]); /* { dg-optimized {^inlined stir} auto } */
  if (b % 50 == 0)
    b = stir(b, a); /* { dg-missed {^a call of stir stays: a copy would not pay} auto } */
  return n < 0 ? stir(a, a) : a + b;
}
