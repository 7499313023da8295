/* The load and the chain behind it leave the loop together.  The rare path has read the
   new *q and made no call since, so the reload after its store cannot fault.  */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { share-of-rewrite >= 70 } auto:effort=2 auto:effort=2:rtl=off:post-ra=off } */
/* { dg-final { scan-stats walk {removed > 200000 and .transformations == 1} gimple-pre } auto:effort=2 } */
/* { dg-final { no-stats walk gimple-pre } auto:effort=2:gimple=off auto auto:effort=0 mcpre } */
#include "../harness.h"

#define CHAIN(x) ((((((x) * (x)) ^ 0x5bd1) >> 3) - (x)) * 11 | 0x11)

OPAQUE word walk(word *q, word *out, int n) {
  word s = *q;
#ifdef REWRITE
  word chain = CHAIN(*q);
#else
#define chain CHAIN(*q)
#endif
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 + chain; /* { dg-optimized {^moved .*gimple-pre in walk} auto:effort=2 } */
    if (rarely[i]) {
      q = &data[s % 4];
      s += *q;
      out[s % 4] = s;
#ifdef REWRITE
      chain = CHAIN(*q);
#endif
    }
  }
  return s;
}

word kernel(word a, word b, int n) { return walk(&data[a % 4], data, n) + b; }
