/* The store to p[1] writes the word that the next iteration loads as p[0], and comes
   after the change of index that the load's address depends on.  */
/* { dg-options "-fno-tree-pre -fno-tree-loop-optimize -fno-tree-slsr" } */
/* { dg-options "-fno-tree-dominator-opts -fno-tree-ch" } */
#include "../harness.h"

OPAQUE static word walk(word *base, int n) {
  word s = 1, k = 0;
  for (int i = 0;;) {
    word *p = base + k;
    s = MIX(s, p[0]); /* { dg-optimized {moved \[} safe } */
    if (++i == n)
      return s;
    if (rarely[i] && often[++k % N])
      p[1] = s;
  }
}

word kernel(word a, word b, int n) { return a + b + walk(data, n); }
