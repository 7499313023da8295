/* GCC would merge two copies of the division, across the change of the rounding mode.  And
   it finds the cube root of 27 exact, where the library need not.  */
/* { dg-options "-lm -fno-ipa-cp" } */
/* { dg-algorithms auto auto:-frounding-math } */
#include "../harness.h"
#include "stir.h"

#include <fenv.h>
#include <math.h>

word third(word a, word b, double x, double *result) { return STIR, *result = x / 3, a; }
word root(word a, word b, double x) { return STIR, a + (cbrt(x) == 3); }

OPAQUE word rounds(word a, word b, double x) {
  double up, down;
  fesetround(FE_UPWARD);
  a = third(a, b, x, &up); /* { dg-missed {could round differently} auto auto:-frounding-math } */
  fesetround(FE_DOWNWARD);
  a = third(a, b, x, &down);
  fesetround(FE_TONEAREST);
  return a + (up > down);
}

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++)
    a += rounds(a, b, 1) + root(a, b, 27); /* { dg-missed {could round differently} auto } */
  return a;
}
