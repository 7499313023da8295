/* The sum is redundant unless the rare path ran, but no path is sure to use it.  Only
   speculation removes it: 180 evaluations a call become 3.  With the arrays' addresses
   in registers, it is all that there is to remove.  */
/* { dg-final { scan-stats sum {removed > 35000 and removed == .nonfull_removed} } speculative } */
/* { dg-final { scan-stats sum {.lifetime_blocks > 0} } speculative } */
/* { dg-final { scan-stats sum {.networks > 0} } mcpre mcpre-comp } */
/* { dg-final { scan-stats sum {removed == 0} } lcm } */
#include "../harness.h"

OPAQUE static word sum(word a, word b, int n, const unsigned char *use,
                       const unsigned char *change) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (use[i])
      s = s * 3 ^ (a + b); /* { dg-optimized {\+.*1 deleted \(count 36000\)} speculative } */
    if (change[i])
      a = s;
  }
  return s;
}

word kernel(word a, word b, int n) { return sum(a, b, n, often, rarely); }
