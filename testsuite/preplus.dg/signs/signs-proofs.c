/* The statements prove an index not to be negative by a guard, by induction, and by its
   arithmetic.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-unroll-loops -fno-peel-loops -fno-ivopts" } */
/* { dg-algorithms auto } */
/* { dg-final { scan-stats guarded {.transformations == 1} gimple-signs } auto } */
/* { dg-final { scan-stats counted {.transformations > 0} gimple-signs } auto } */
/* { dg-final { scan-stats reduced {.transformations == 1} gimple-signs } auto } */
#include "../harness.h"

OPAQUE word guarded(const word *table, int i) {
  return i < 0 || i >= N / 2 ? 0 : table[i ^ 1];
}

OPAQUE word counted(const word *table, int n) {
  word s = 0;
  for (int i = 0; i < n; i++)
    s = s * 3 + table[i];
  return s;
}

OPAQUE word reduced(const word *table, unsigned short a, unsigned char b) {
  return table[(a + b) % 100];
}

word kernel(word a, word b, int n) {
  word s = counted(data, n);
  for (int i = 0; i < n; i++)
    s += guarded(data, i - 20) + reduced(data, a, b + i);
  return s;
}
