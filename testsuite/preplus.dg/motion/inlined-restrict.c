/* The `restrict' of an inlined function holds within one call.  What one call stores,
   the next may load.  */
/* { dg-options "-fno-tree-pre -fno-tree-loop-im -fno-unroll-loops -fno-peel-loops" } */
/* GCC's own passes on RTL get this wrong.  */
/* { dg-options "-fno-move-loop-invariants -fno-gcse-lm" } */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { scan-remarks optimized {^moved .*gimple-pre in alternate,} } auto:effort=2 } */
#include "../harness.h"

static inline word step(const word *restrict from, word *restrict to, word s, int i) {
  if (often[i])
    s = s * 3 + (*from * 77 >> 3) / 5;
  if (rarely[i])
    *to = s;
  return s;
}

/* A call that stores does not load, so the pointers may be equal.  */
OPAQUE word alternate(const word *from, word *to, int n) {
  word s = from[-1] + from[1];
  for (int i = 0; i < n; i++)
    s = step(from, to, s, i);
  return s;
}

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++)
    often[i] &= !rarely[i];
  return alternate(&data[a % 9 + 1], &data[a % 9 + 1], n) + b;
}
