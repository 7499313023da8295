/* A division that has run proves the next one safe only while the divisor stays.  */
/* { dg-options "-fno-tree-pre -fno-unroll-loops -fno-tracer -fno-tree-loop-im" } */
/* { dg-algorithms mcpre auto } */
/* { dg-final { scan-stats divide {.evaluations_before > 0} } mcpre } */
#include "../harness.h"

OPAQUE word divide(word a, word b, int n) {
  word s = a / b;
  for (int i = 0; i < n; i++) {
    if (rarely[i])
      b = data[i] % 2 * 7 + (n == N && i == 50);
    if (often[i] && b)
      s = s * 3 + a / b;
  }
  return s;
}

OPAQUE word follow(const word *p, int n) {
  word s = MIX(1, *p);
  for (int i = 0; i < n; i++) {
    if (rarely[i])
      p = i % 2 ? 0 : data + i;
    if (often[i] && p)
      s = MIX(s, *p);
  }
  return s;
}

word kernel(word a, word b, int n) { return divide(a, b, n) + follow(data, n); }
