/* A product is safe to speculate, so PgPRE copies nothing for it.  ComPRE does.  */
/* { dg-final { scan-stats kernel {.copied_blocks == 0 and removed > 30000} } pgpre cmp cmp:speculation=partial } */
/* { dg-final { scan-stats kernel {.copied_blocks > 0 and removed > 30000} } compre } */
/* { dg-final { scan-stats kernel {.networks == 0} } cmp } */
/* { dg-final { scan-stats kernel {.networks > 0} } cmp:speculation=partial } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 ^ (a * b);
    if (rarely[i])
      a = s;
  }
  return s;
}
