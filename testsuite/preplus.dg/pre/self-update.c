/* One block uses the product, changes an operand, and computes the product again.
   Only the first of the two is redundant, with the second of the last iteration.  */
/* { dg-options "-fno-tree-pre" } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    s = s * 3 ^ (a * b); /* { dg-optimized {r\d+\*r.*1 deleted} safe } */
    a ^= s;
    s = s * 3 ^ (a * b); /* { dg-not-optimized {r\d+\*r} safe } */
  }
  return s;
}
