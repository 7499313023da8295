/* Floating-point arithmetic may be speculated only if its flags do not matter.  */
#include "../harness.h"

OPAQUE static double sum(double a, double b, int n) {
  double s = 0;
  for (int i = 0; i < n; i++) {
    if (often[i])
      s += a / b; /* { dg-missed {/.*may trap} speculative } */
    if (rarely[i])
      a += 0.5;
  }
  return s;
}
/* { dg-final { scan-remarks optimized {moved r\d+/r} } speculative:-fno-trapping-math } */

word kernel(word a, word b, int n) { return sum(a, b, n) * 4096; }
