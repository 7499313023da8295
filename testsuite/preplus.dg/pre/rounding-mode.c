/* With -frounding-math, a call may change the value of a quotient.  */
/* { dg-options "-frounding-math -fno-trapping-math -fno-tree-loop-im -lm" } */
#include "../harness.h"

#include <fenv.h>

OPAQUE static word sum(double a, double b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (often[i]) {
      union { double number; word bits; } quotient;
      quotient.number = a / b; /* { dg-optimized {/.*2 inserted} speculative } */
      s = s * 3 ^ quotient.bits;
    }
    if (rarely[i])
      fesetround(i & 4 ? FE_UPWARD : FE_DOWNWARD);
  }
  fesetround(FE_TONEAREST);
  return s;
}

word kernel(word a, word b, int n) { return sum(a, b, n); }
