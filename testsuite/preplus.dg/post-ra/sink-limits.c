/* A partially dead assignment sinks past no change of an operand, an update past no join,
   and a trap past no effect.  */
/* { dg-options "-fno-tree-sink -fno-tree-pre -fno-tree-loop-im -fno-unroll-loops -fno-tracer -fno-if-conversion -fno-tree-ter" } */
/* { dg-algorithms pde resource auto:rtl=off auto:rtl=off:gimple=off } */
/* { dg-expect-on x86_64-* } */
#include "../harness.h"

#define USE(t)                                                                         \
  if (rarely[i])                                                                       \
    data[2] += t;                                                                      \
  else if (rarely[n - 1 - i])                                                          \
  data[3] ^= t

volatile word progress;

OPAQUE word changed(word a, word b, int n) {
  for (int i = 0; i < n; i++) {
    const word t = a * b;
    if (half[i])
      a += data[i];
    USE(t);
  }
  return a;
}

OPAQUE word updated(word a, word b, int n) {
  for (int i = 0; i < n; i++) {
    word t = data[i] + a;
    if (often[i]) {
      data[5] += t;
      t ^= b;
    }
    if (half[i])
      data[6]++;
    USE(t);
  }
  return a;
}

OPAQUE word one_arm(word a, word b, int n) {
  for (int i = 0; i < n; i++) {
    word t;
    if (often[i])
      t = a + i, data[5]++;
    else
      t = b * data[i];
    USE(t);
  }
  return a;
}

OPAQUE word trapping(word a, word b, int n) {
  for (int i = 0; i < n; i++) {
    const word t = a / (b + i); /* { dg-not-optimized {^sank \w+=udiv} pde } */
    progress = i;
    USE(t);
  }
  return a;
}

word kernel(word a, word b, int n) {
  const word s = changed(a, b, n);
  updated(a, b, n);
  one_arm(a, b, n);
  trapping(a, b, n);
  return s + data[2] + data[3] + data[5];
}
