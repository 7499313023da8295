/* The first round sinks `t' to the branch that tests it, under a predicate.  The second
   wants that branch's condition for `y', and must not take it to be `s != a'.  */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms resource:machine=unlimited } */
/* { dg-options "-fno-unroll-loops -fno-tracer -fno-split-paths -fno-tree-sink" } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    word t, y;
    if (i % 20 != 13) {
      data[i] = s;
      t = s ^ a; /* { dg-optimized {under a conditional move} resource:machine=unlimited } */
    } else {
      t = data[i + 1]++ & 1;
    }
    data[N] += i;
    if (!often[i]) {
      if (t) {
        data[1] = b;
        y = s * b; /* { dg-missed {cannot be tested again} resource:machine=unlimited } */
      } else {
        y = data[2]++;
      }
      data[3] += i;
      const word z = y * a;
      if (rarely[(i + 7) & 127])
        data[4] = b += z;
    }
    s += b;
  }
  return s;
}
