/* The paper's Figure 1.  Only some paths bring the product to the join, so below it the
   product needs a predicate.  */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms resource pde } */
/* { dg-options "-fno-unroll-loops -fno-tracer" } */
/* { dg-final { scan-assembler-times kernel {\mcmov} 1 } resource } */
/* { dg-final { scan-assembler-times kernel {\mcmov} 0 } stock pde } */
/* { dg-final { scan-stats kernel {removed > 30000} rtl-sink } resource } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    word x;
    if (i & 7) {
      data[i] = s;
      x = s * a; /* { dg-optimized {runs under a conditional move} resource } */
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
