/* A whole chain passes the join.  Only its last link needs a conditional move, since
   nothing else reads the others.  */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms resource } */
/* { dg-options "-fno-unroll-loops -fno-tracer" } */
/* { dg-final { scan-stats kernel {.predicated == 4 and removed > 4 * 34000} rtl-sink } resource } */
/* { dg-final { scan-assembler-times kernel {\mcmov} 1 } resource } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    word x;
    if (i & 7) {
      data[i] = s;
      x = ((s * a) ^ a) >> 3 | 5; /* { dg-optimized {runs ahead of a conditional move} resource } */
    } else {
      x = data[i + 1]++;
    }
    data[N] += i;
    if (rarely[i])
      data[a % N] = b += x;
    s += b;
  }
  return s;
}
