/* A load that may fault still moves where every path goes on to execute it.  The store
   may alias it, and with "ref" sometimes does.  */
/* { dg-options "-fno-tree-pre" } */
/* { dg-final { scan-stats sum {removed > 30000} } safe } */
#include "../harness.h"

OPAQUE static word sum(const word *p, word *q, int n) {
  word s = 1;
  for (int i = 0; i < n; i++) {
    s = MIX(s, *p); /* { dg-optimized {moved \[} safe } */
    if (rarely[i])
      q[i] = s;
  }
  return s;
}

word kernel(word a, word b, int n) { return a + sum(&data[b % N], data, n); }
