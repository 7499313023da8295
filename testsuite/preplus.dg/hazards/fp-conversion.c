/* A conversion to an integer raises a flag, and so does arithmetic on a signalling NaN.
   With "ref" neither runs.  */
/* { dg-options "-lm -fno-unswitch-loops -fno-tree-loop-im" } */
/* { dg-expect-on x86_64-* } */
/* { dg-algorithms mcpre auto auto:effort=2 mcpre:-fno-trapping-math:-fsignaling-nans } */
/* { dg-final { scan-remarks missed {fix.* stays: it may trap} } mcpre } */
#include <fenv.h>
#include <stdio.h>

static char wanted[200];

__attribute__((noipa)) long convert(double x, int n) {
  long s = 0;
  for (int i = 0; i < n; i++)
    if (wanted[i])
      s = s % 1000 * 3 + (long)x;
  return s;
}

__attribute__((noipa)) void square(double x, double *out, int n) {
  for (int i = 0; i < n; i++)
    if (wanted[i])
      out[i] = x * x;
}

int main(int argc, char **argv) {
  static double out[200];
  const int ref = argc > 1;
  for (int i = 0; i < 200; i++)
    wanted[i] = !ref && i % 10;
  long s = 0;
  feclearexcept(FE_ALL_EXCEPT);
  for (int call = 0; call < 200; call++) {
    s += convert(ref ? 1e300 : 2, 200);
    square(ref ? __builtin_nans("") : 2, out, 200);
  }
  printf("%ld %d\n", s, fetestexcept(FE_INVALID));
  return 0;
}
