/* Two divisions are held up by the same region, which is copied once.  */
/* { dg-options "-fno-vpt" } */
/* { dg-final { scan-remarks optimized {copied .* for udiv.* and 1 more} } pgpre } */
/* { dg-final { scan-stats kernel {.copied_regions == 1 and removed > 2 * 25000} } restructuring } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  const word d = b % 8 * 90;
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (data[i] < d)
      s = (s * 3 + a / d) ^ b / d;
    s ^= i;
  }
  return s;
}
