/* The region holds a jump table, which cannot be copied, on a cold path.  The hot path
   is peeled without it.  */
/* { dg-options "-fno-vpt" } */
/* { dg-final { scan-stats kernel {.copied_blocks > 0 and removed > 25000} } restructuring } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  const word d = b % 8 * 90;
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (data[i] < d)
      s = s * 3 + a / d;
    if (rarely[i])
      switch (s % 8) {
      case 0: s += b; break;
      case 1: s ^= 0x55; break;
      case 2: s *= 7; break;
      case 3: s -= i; break;
      case 4: s >>= 1; break;
      case 5: s = ~s; break;
      case 6: s |= 9; break;
      }
  }
  return s;
}
