/* A division may run on a new path only if flags do not matter, and is not reused once
   the rounding mode may have changed.  */
/* { dg-expect-since 12 } */
/* { dg-options "-lm -fno-tree-pre -fno-tree-loop-im -fno-move-loop-invariants" } */
/* { dg-algorithms auto:effort=2 } */
#include <fenv.h>

#include "../harness.h"

#define LOOP                                                                           \
  double s = 0;                                                                        \
  do                                                                                   \
    if (*wanted++)                                                                     \
      s += x / y / 3;                                                                  \
  while (wanted != end);                                                               \
  return s;

OPAQUE double guarded(double x, double y, unsigned char *wanted, unsigned char *end) {
  LOOP /* { dg-not-optimized {gimple-pre} auto:effort=2 } */
}

OPAQUE __attribute__((optimize("no-trapping-math"))) double
relaxed(double x, double y, unsigned char *wanted, unsigned char *end) {
  LOOP /* { dg-optimized {^moved .*gimple-pre} auto:effort=2 } */
}

OPAQUE __attribute__((optimize("rounding-math"))) double rounded(double x, int n) {
  double s = 0;
  for (int i = 0; i < n; i++) {
    s = s / 2 + x / 3 / 7; /* { dg-not-optimized {gimple-pre} auto:effort=2 } */
    if (rarely[i])
      fesetround(i % 2 ? FE_UPWARD : FE_DOWNWARD);
  }
  fesetround(FE_TONEAREST);
  return s;
}

word kernel(word a, word b, int n) {
  static unsigned char never[2];
  feclearexcept(FE_ALL_EXCEPT);
  const double s = guarded(a, b, often, often + n) + guarded(a, 0, never, never + 2);
  const word flags = fetestexcept(FE_DIVBYZERO);
  return s + relaxed(a, b, often, often + n) + rounded(a, n) + (flags << 20);
}
