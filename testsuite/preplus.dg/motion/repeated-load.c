/* A load must not run again after a store of another type has taken its bytes: neither
   for a chain whose load has moved, nor for a load that a store has supplied.  */
/* { dg-expect-on x86_64-* aarch64-* } */
/* { dg-options "-fno-tree-pre -fno-code-hoisting -fno-tree-sink -fno-tree-loop-im" } */
/* { dg-options "-fno-tracer -fno-split-paths -fno-thread-jumps" } */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { scan-remarks optimized {^moved .*gimple-pre in chain,} } auto:effort=2 auto:stress=2 } */
#include <stdlib.h>

#include "../harness.h"

word kept;

OPAQUE word chain(word *p, double *same, word k, int n) {
  word s = 0;
  for (int i = 0; i < n; i++)
    if (!often[i]) {
      s = MIX(s, *p);
    } else {
      const word x = *p;
      if (rarely[i])
        *same = 1.5, k = s, n = 0;
      s = s * 3 + (x * k >> 3) / 5;
    }
  return s;
}

OPAQUE word supplied(word *p, double *same, word *out, int i) {
  if (half[i]) {
    const word x = *p;
    *same = 1.5;
    if (rarely[i])
      same[1] = i;
    *out = x;
    if (often[i])
      same[2] = i;
  } else if (often[i]) {
    *out = kept;
  }
  return rarely[N - 1 - i] ? 0 : *out;
}

word kernel(word a, word b, int n) {
  word *p = malloc(3 * sizeof(double));
  *p = a;
  word s = chain(p, (double *)p, b, n);
  *p = b;
  s += supplied(p, (double *)p, data, a % N);
  free(p);
  return s;
}
