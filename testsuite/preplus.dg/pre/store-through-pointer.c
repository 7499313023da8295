/* Stores of another width and through another pointer kill the load.  */
/* { dg-expect-on x86_64-* i?86-* } */
#include "../harness.h"

word global;
unsigned char *volatile byte_of_global = (unsigned char *)&global + 1;

word kernel(word a, word b, int n) {
  unsigned char *p = byte_of_global;
  word s = a + b;
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = MIX(s, global); /* { dg-optimized {moved \[.*global.*2 inserted} speculative } */
    if (rarely[i])
      *p = s;
  }
  return s;
}
