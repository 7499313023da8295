/* With -fno-gcse-lm arithmetic moves, and loads do not.  */
/* { dg-expect-on x86_64-* i?86-* } */
/* { dg-options "-fno-gcse-lm" } */
#include "../harness.h"

word global;

OPAQUE static void set_global(word value) { global = value; }

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (often[i]) {
      s = MIX(s, a * b);  /* { dg-optimized {r\d+\*r} speculative } */
      s = MIX(s, global); /* { dg-not-optimized {moved \[} all } */
    }
    if (rarely[i])
      set_global(a = s);
  }
  return s;
}
/* { dg-final { scan-remarks optimized {moved \[.*global} } speculative:-fgcse-lm } */
