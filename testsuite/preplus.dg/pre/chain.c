/* Six dependent operations, used on 90% of iterations, whose operand changes on a rare
   path.  Each round exposes the next of them.  */
/* { dg-final { share-of-rewrite >= 90 } speculative } */
/* { dg-final { share-of-rewrite < 50 } speculative:rounds=1 } */
/* { dg-final { scan-stats kernel {.rounds >= 6 and removed >= 6 * 35000} } speculative } */
/* { dg-final { scan-stats kernel {.rounds == 1} } speculative:rounds=1 } */
/* { dg-final { scan-stats kernel {.rounds == 3} } speculative:rounds=3 } */
#include "../harness.h"

#define CHAIN(a, b) ((((((a) * (b)) ^ 0x5bd1) >> 3) - (b)) * (a) | 0x11)

word kernel(word a, word b, int n) {
  word s = 0;
#ifdef REWRITE
  word chain = CHAIN(a, b);
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 + chain;
    if (rarely[i]) {
      a = s;
      chain = CHAIN(a, b);
    }
  }
#else
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 + CHAIN(a, b);
    if (rarely[i])
      a = s;
  }
#endif
  return s;
}
