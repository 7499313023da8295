/* A trial finds that the priced cut beats GCC's PRE on a speculative chain.  */
/* { dg-expect-on x86_64-* } */
/* { dg-final { share-of-rewrite >= 90 } auto:gimple=off } */
/* { dg-final { scan-stats kernel {.winner == "priced-pre" and .candidates >= 2} trial } auto:gimple=off } */
/* { dg-final { scan-stats kernel {.placement == "auto" and .rounds >= 4} } auto:gimple=off } */
/* { dg-final { no-stats kernel } auto:effort=0 auto:gimple=off:rtl=off } */
#include "../harness.h"

#define CHAIN(a, b) ((((((a) * (b)) ^ 0x5bd1) >> 3) - (b)) * (a) | 0x11)

word kernel(word a, word b, int n) {
  word s = 0;
#ifdef REWRITE
  word chain = CHAIN(a, b);
#else
#define chain CHAIN(a, b)
#endif
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 + chain;
    if (rarely[i]) {
      a = s;
#ifdef REWRITE
      chain = CHAIN(a, b);
#endif
    }
  }
  return s;
}
