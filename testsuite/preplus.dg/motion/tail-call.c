/* Nothing after a tail call runs, so a store must not sink past one, even if the callee
   cannot see it.  */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { scan-remarks optimized {^sank the store to last: .* in count,} } auto:effort=2 } */
/* { dg-options "-fno-tree-loop-im -fno-unroll-loops" } */
#include "../harness.h"

word last;

__attribute__((const, noinline)) word finish(word s) { return s * 7; }

OPAQUE word count(word s, int n) {
  for (int i = 0;; i++) {
    last = s += data[i] & i;
    if (i == n)
      return finish(s);
  }
}

word kernel(word a, word b, int n) {
  a = count(a, n);
  return a + last + b;
}
