/* A floating-point quotient moves where every path goes on to compute it.  */
/* { dg-options "-fno-tree-pre" } */
#include "../harness.h"

OPAQUE static double sum(double a, double b, int n) {
  double s = 0;
  for (int i = 0; i < n; i++) {
    s += a / b; /* { dg-optimized {moved r\d+/r} safe } */
    if (rarely[i])
      a = s / 64;
  }
  return s;
}

word kernel(word a, word b, int n) { return sum(a, b + 200, n) * 4096; }
