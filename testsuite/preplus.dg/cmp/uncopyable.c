/* The only way from one division to the next is through an asm goto.  */
/* { dg-options "-fno-vpt" } */
/* { dg-final { scan-stats kernel {.copied_blocks == 0} } restructuring } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  const word d = b % 8 * 90;
  word s = 0;
  for (int i = 0; i < n; i++) {
    __asm__ goto("" : : : : out);
    if (data[i] < d)
      s = s * 3 + a / d; /* { dg-missed {region of udiv.*cannot be copied} restructuring } */
  }
  return s;
out:
  return 1;
}
