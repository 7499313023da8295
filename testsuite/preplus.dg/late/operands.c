/* GCC loads each flag into a register only to test it.  The load joins the test, unless
   a store comes between them.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-unroll-loops -fno-peel-loops" } */
/* { dg-final { scan-remarks optimized {^made an operand of .* in count,} } auto } */
/* { dg-final { scan-stats count {removed > 30000} operands } auto } */
/* { dg-final { scan-stats take {.transformations == 0} operands } auto } */
#include "../harness.h"

static int flags[N];

OPAQUE word count(const int *flag, word s, word n) {
  for (word i = 0; i < n; i++)
    if (flag[data[i] % 128] != 0)
      s = s * s / (i + 1);
  return s;
}

OPAQUE word take(word *from, word *to, word s, word n) {
  for (word i = 0; i < n; i++) {
    const word old = from[i];
    to[i] = s;
    s = s * 3 ^ old;
  }
  return s;
}

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++)
    flags[i] = rarely[i];
  return count(flags, a, n) + take(data, data, b, n);
}
