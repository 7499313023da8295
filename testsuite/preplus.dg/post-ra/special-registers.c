/* Nothing moves that reads a global register, the x87's stack or the flags.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-tree-sink -fno-tree-pre -fno-tree-loop-im -fno-unroll-loops -fno-tracer -fno-tree-ter" } */
/* { dg-algorithms auto:rtl=off } */
/* { dg-final { scan-stats compared {.evaluations_before > 0} early-post-ra } auto:rtl=off } */
register unsigned long shared __asm__("r15");
#include "../harness.h"

#define USE(t)                                                                         \
  if (rarely[i])                                                                       \
    data[2] += t;                                                                      \
  else if (rarely[n - 1 - i])                                                          \
  data[3] ^= t

OPAQUE void global(word a, int n) {
  const word saved = shared;
  shared = a;
  for (int i = 0; i < n; i++) {
    const word t = shared + i; /* { dg-not-optimized {^sank .*r15} auto:rtl=off } */
    USE(t);
  }
  shared = saved;
}

OPAQUE void compared(word a, int n) {
  for (int i = 0; i < n; i++) {
    const word t = data[i] < a % 100 ? a : (word)i;
    USE(t);
  }
}

OPAQUE word stacked(word a, int n) {
  long double s = a;
  for (int i = 0; i < n; i++)
    s = s * 0.25L + 3.125L + i; /* { dg-not-optimized {st(\(\d\))?=} auto:rtl=off } */
  return s;
}

word kernel(word a, word b, int n) {
  global(a, n);
  compared(b, n);
  return stacked(a, n) + data[2] + data[3];
}
