/* The region holds a call that may throw, and its copy must reach the same handler.  */
/* { dg-options "-fno-vpt" } */
/* { dg-final { scan-stats kernel {.copied_blocks > 0 and removed > 25000} } restructuring } */
#include "../harness.h"

static OPAQUE void check(int i) {
  if (rarely[i])
    throw i;
}

word kernel(word a, word b, int n) {
  const word d = b % 8 * 90;
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (data[i] < d)
      s = s * 3 + a / d;
    try {
      check(i);
    } catch (int thrown) {
      s ^= thrown;
    }
  }
  return s;
}
