/* A chain of invariant divisions runs on most iterations, under a condition that also
   keeps the divisor from being zero.  It cannot be speculated, but the loop can be
   peeled up to the first iteration that divides.  One call in eight has a zero
   divisor, so a division that the source skips would trap.  */
/* { dg-options "-fno-vpt" } */
/* { dg-final { share-of-rewrite >= 70 } restructuring } */
/* { dg-final { share-of-rewrite < 10 } mcpre cmp } */
/* { dg-final { scan-stats kernel {.copied_blocks > 0 and removed > 4 * 25000} } restructuring } */
/* { dg-final { scan-stats kernel {.copied_blocks == 0} } pgpre:growth=0 compre:growth=0 pgpre:threshold=4000 } */
/* { dg-final { scan-stats kernel {.blocked_evaluations > 25000} } compre:growth=0 } */
/* { dg-final { scan-remarks missed {region of udiv.*growth} } pgpre:growth=0 compre:growth=0 } */
/* { dg-final { scan-remarks missed {region of udiv.*does not pay} } pgpre:threshold=4000 } */
/* { dg-final { scan-remarks optimized {candidate restructuring wins} } auto } */
#include "../harness.h"

#define CHAIN(a, d) (((((a) / (d) + 77777777) / (d) + 555555) / (d) + 3333) / (d))

word kernel(word a, word b, int n) {
  const word d = b % 8 * 90;
  word s = 0;
  int i = 0;
#ifdef REWRITE
  for (; i < n && data[i] >= d; i++)
    s ^= i;
  if (i == n)
    return s;
  const word chain = CHAIN(a, d);
#else
#define chain CHAIN(a, d)
#endif
  for (; i < n; i++) {
    if (data[i] < d)
      s = s * 3 + chain;
    s ^= i;
  }
  return s;
}
