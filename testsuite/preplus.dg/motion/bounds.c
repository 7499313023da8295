/* A load is speculated only if all that its index can reach lies in an object that exists,
   and sinks past no store to its place.  */
/* { dg-options "-fno-tree-loop-im -fno-tree-pre -fno-tree-sink -fno-unroll-loops -fno-tracer" } */
/* { dg-algorithms auto:effort=2 auto:effort=2:rtl=off } */
#include "../harness.h"

word table[256], small[16];
extern word absent __attribute__((weak));

#define LOOP(value)                                                                    \
  word s = 0;                                                                          \
  for (int i = 0; i < n; i++)                                                          \
    if (often[i] & known)                                                              \
      s = s * 3 + ((value)*77 >> 3) / 5;                                               \
  return s

OPAQUE word inside(word key, int known, int n) {
  LOOP(table[key & 255]); /* { dg-optimized {^moved .*gimple-pre} auto:effort=2 } */
}

OPAQUE word beyond(word key, int known, int n) {
  LOOP(small[key & 0xfffff]); /* { dg-not-optimized {^moved .*gimple-pre} auto:effort=2 } */
}

OPAQUE word weak(int known, int n) { LOOP(absent); }

OPAQUE void overwritten(word *p, word *q, word b, int n) {
  for (int i = 0; i < n; i++) {
    const word t = (*p * b >> 3) / 5;
    if (half[i])
      *q += b;
    if (rarely[i])
      data[2] += t;
    else if (rarely[n - 1 - i])
      data[3] ^= t;
  }
}

word kernel(word a, word b, int n) {
  table[a % 256] = small[a % 16] = b;
  overwritten(data + 9, data + 9, b, n);
  return inside(a, 1, n) + beyond(a % 16, 1, n) + weak(0, n) + data[2] + data[3];
}
