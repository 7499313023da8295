/* Within an iteration p[1] is not p[0], and GCC's alias oracle says so.  But a load of
   p[0] that moves to the end of the iteration before must see that store to p[1].  */
/* { dg-options "-fno-tree-pre -fno-predictive-commoning -fno-ivopts" } */
#include "../harness.h"

OPAQUE static word walk(word *p, int n) {
  word s = 1;
  for (int i = 0; i < n; i++) {
    s = MIX(s, p[0]); /* { dg-optimized {moved \[} safe } */
    if (rarely[i]) {
      p[1] = s;
      p++;
    }
  }
  return s;
}

word kernel(word a, word b, int n) { return a + b + walk(data, n); }
