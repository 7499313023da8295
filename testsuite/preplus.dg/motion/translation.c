/* c * b meets a * b through the PHI that makes c of a on the hot path.  */
/* { dg-options "-fno-tree-pre -fno-tracer -fno-split-paths -fno-code-hoisting" } */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { scan-stats meet {removed > 60000} gimple-pre } auto:effort=2 } */
#include "../harness.h"

#define VALUE(x, b) ((((x) * (b)) >> 7) / 13)

OPAQUE void note(word x) { data[N] ^= x; }

OPAQUE word meet(word a, word b, int i) {
  word c = a, s = 0;
  if (rarely[i]) {
    note(a);
    c = data[i];
  } else {
    s = VALUE(a, b);
  }
  if (often[i])
    data[i] = s + VALUE(c, b); /* { dg-optimized {^moved .*gimple-pre in meet} auto:effort=2 } */
  return s;
}

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++)
    s += meet(a + i, b * 1001, i);
  return s;
}
