/* An invariant load through a pointer that is null whenever no iteration loads it.  If
   the copies have the right counts, about one of the 180 loads of each call stays.  */
/* { dg-final { scan-stats sum {removed > 35500 and removed < 36000} } restructuring restructuring:-g } */
/* { dg-final { scan-stats sum {.full_removed < 100} } restructuring } */
/* { dg-final { scan-stats sum {.transformations == 1 and removed == 0} } restructuring:limit=1 } */
/* { dg-final { scan-stats sum {.copied_blocks == 0} } restructuring:limit=0 } */

/* The harness must not use up the limit.  */
#pragma GCC push_options
#pragma GCC optimize("no-gcse")
#include "../harness.h"
#pragma GCC pop_options

static OPAQUE word sum(const word *p, int n) {
  word s = 0;
  for (int i = 0; i < n; i++)
    if (often[i])
      s = MIX(s, *p); /* { dg-optimized {copied \d+ blocks} restructuring } */
  return s;
}

word kernel(word a, word b, int n) {
  return sum(__builtin_memchr(often, 1, n) ? &data[a % N] : 0, n);
}
