/* MC-PRE takes the sum of the pointer and the offset out of the loop, where it was
   free as an address.  The priced cut takes the product alone.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-ivopts -fno-forward-propagate -fno-tree-ter -fno-strict-aliasing" } */
/* { dg-final { scan-remarks missed {^r\d+\+r\d+ stays: no placement is cheaper \(count 36000} } auto:gimple=off } */
#include "../harness.h"

OPAQUE word loop(char *base, word a, word b, int n) {
  word s = 0;
  word offset = a % N;
  for (int i = 0; i < n; i++) {
    if (often[i]) {
      s = s * 3 + a * b; /* { dg-optimized {moved r\d+\*r\d+:} auto:gimple=off } */
      char *place = base + offset; /* { dg-optimized {moved r\d+\+r\d+:} mcpre } */
      *place = s;
    }
    if (rarely[i]) {
      a = s;
      offset = s % N;
    }
  }
  return s;
}

word kernel(word a, word b, int n) { return loop((char *)data, a, b, n); }
