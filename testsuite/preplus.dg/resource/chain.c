/* A chain of six operations runs every time, and two separate rare paths read it.  It
   must pass the join between them, and each round moves one link.  */
/* { dg-expect-on x86_64-* i?86-* } */
/* { dg-algorithms resource pde } */
/* { dg-options "-fno-unroll-loops" } */
/* { dg-final { share-of-rewrite >= 70 } pde resource } */
/* { dg-final { scan-stats kernel {.rounds >= 6 and removed > 6 * 38000} rtl-sink } pde } */
/* { dg-final { share-of-rewrite < 30 } pde:rounds=1 } */
#include "../harness.h"

#define CHAIN(x) (((((x * a) ^ 0x5bd1) >> 3) - b) * x | 0x11)

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    word x = data[i];
#ifdef REWRITE
    /* The asm keeps GCC from sharing the two copies.  */
#define t ({ word y = x; __asm__ volatile("" : "+r"(y)); CHAIN(y); })
#else
    word t = CHAIN(x); /* { dg-optimized {^sank r\d+=.*rtl-sink} pde resource } */
#endif
    if (rarely[i])
      data[a % N] = s += t;
    s += i;
    if (rarely[n - 1 - i])
      data[b % N] = s ^= t;
  }
  return s;
}
