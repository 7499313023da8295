/* A store hands its value to the next iteration's load, and then sinks out of the loop
   although a rare call reads the location.  */
/* { dg-options "-fno-tree-pre -fno-unroll-loops" } */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { scan-remarks optimized {^moved total: .*gimple-pre in kernel} } auto:effort=2 } */
/* { dg-final { scan-stats kernel {removed > 30000} gimple-stores } auto:effort=2 } */
#include "../harness.h"

word total;

OPAQUE void report(void) { data[total % N] = total++; }

word kernel(word a, word b, int n) {
  total = a;
  for (int i = 0; i < n; i++) {
    if (rarely[i])
      report();
    total = total * 3 + data[i]; /* { dg-optimized {^sank the store to total} auto:effort=2 } */
  }
  return total + b;
}
