/* The second product is redundant if the first ran.  The insertion belongs on the edge
   that skips the first, which is critical.  */
/* { dg-options "-fno-tree-pre -fno-code-hoisting -fno-tracer" } */
#include "../harness.h"

OPAQUE static word products(word a, word b, int first, word *out) {
  if (first)
    *out = a * b;
  return a * b; /* { dg-optimized {\*.*1 deleted \(count 40000\), 1 inserted \(count 4000\)} lcm mcpre } */
}

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++)
    a = products(a, b, often[i], &data[i]) + 1;
  return a;
}
