/* A write-back at the exit would also run when the loop stored nothing, so it needs a
   store before the loop, or leave to race.  */
/* { dg-options "-fno-tree-loop-im -fno-unroll-loops" } */
/* { dg-algorithms auto:effort=2 auto:effort=2:-fallow-store-data-races } */
/* { dg-final { scan-remarks optimized {^sank the store to last: .* in stored_before,} } auto:effort=2 } */
#include "../harness.h"

word last;

OPAQUE void stored_before(word s, int n) {
  last = 0;
  for (int i = 0; i < n; i++)
    if (often[i])
      last = data[i] + s;
}

OPAQUE void never_stored(word s, int n) {
  for (int i = 0; i < n; i++)
    if (often[i])
      last = data[i] + s; /* { dg-not-optimized {^sank the store} auto:effort=2 } */
}

OPAQUE void racing(word s, int n) {
  for (int i = 0; i < n; i++)
    if (often[i])
      last = data[i] + s; /* { dg-optimized {^sank the store} auto:effort=2:-fallow-store-data-races } */
}

word kernel(word a, word b, int n) {
  stored_before(a, n);
  a += last;
  never_stored(b, n);
  a = a * 3 + last;
  racing(b, n);
  return a * 5 + last;
}
