/* Carrying an element from one iteration to the next would stop the vectoriser, had it
   not run already.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-O3 -fno-unroll-loops" } */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { scan-assembler-times smooth paddq 1 } stock auto:effort=2 } */
#include "../harness.h"

word smoothed[N];

OPAQUE void smooth(void) {
  for (int i = 0; i < N; i++)
    smoothed[i] = data[i] + data[i + 1];
}

word kernel(word a, word b, int n) {
  smooth();
  return smoothed[a % n] + b;
}
