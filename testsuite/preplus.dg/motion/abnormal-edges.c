/* Names that cross a computed goto keep their lifetimes, while the loop inside a handler
   is optimised.  GCC 16 takes such a function for cold.  */
/* { dg-options "-fno-tree-loop-im -fno-unroll-loops" } */
/* { dg-algorithms auto:effort=2 } */
#include "../harness.h"

word last;

word kernel(word a, word b, int n) {
  static void *const handlers[] = {&&scale, &&sum, &&swap, &&done};
  word s = 0;
  int pc = 0;
#define NEXT goto *handlers[++pc > 8 ? 3 : data[pc] % 3]
  NEXT;
scale:
  last = s += (a * b >> 3) / 5;
  NEXT;
sum:
  word key = data[pc];
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 + (key * 77 >> 3) / 5; /* { dg-optimized {^moved .*gimple-pre} auto:effort=2 gcc<16 } */
    if (rarely[i])
      key = s + (a * b >> 3) / 5;
  }
  last = s;
  NEXT;
swap:
  const word old = a;
  a = b + 1, b = old * b;
  NEXT;
done:
  return s + last + (a * b >> 3) / 5;
}
