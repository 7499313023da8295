/* The first index is never negative, so the addition that makes it can extend it.  The
   second may be, and keeps its sign.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-unroll-loops -fno-peel-loops" } */
/* { dg-final { scan-assembler-times positive {cltq|movslq\s+%} 0 } auto } */
/* { dg-final { scan-remarks optimized {^extended \w+ by zeros .* in positive,} } auto } */
/* { dg-final { scan-stats either {.transformations == 0} gimple-signs } auto } */
#include "../harness.h"

OPAQUE word positive(const unsigned char *bytes, word n) {
  word s = 0;
  for (word i = 0; i < n; i++)
    s += data[bytes[i] * 7 + half[i]];
  return s;
}

OPAQUE word either(const unsigned char *bytes, const word *middle, word n) {
  word s = 0;
  for (word i = 0; i < n; i++)
    s += middle[(bytes[i] * 7) ^ -half[i]];
  return s;
}

word kernel(word a, word b, int n) {
  return a * positive(often, n) + b * either(often, data + 8, n);
}
