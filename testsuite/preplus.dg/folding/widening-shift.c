/* The load can extend for nothing, and the shift keeps the extension.  Half of the numbers
   are negative.  */
/* { dg-options "-fno-unroll-loops" } */
/* { dg-expect-on x86_64-* } */
/* { dg-final { scan-assembler-times kernel {sarq} 1 } auto } */
/* { dg-final { scan-stats kernel {.proof == "proved" and .transformations >= 2} widening } auto } */
#include "../harness.h"

static int literals[N];

OPAQUE void fill(int n) {
  for (int i = 0; i < n; i++)
    literals[i] = (int)data[i] - 50;
}

word kernel(word a, word b, int n) {
  const word *middle = data + N / 2;
  fill(n);
  for (int i = 0; i < n; i++)
    if (often[i])
      a = a * 3 + middle[literals[i] >> 1] + (literals[i] & 1);
  return a + b;
}
