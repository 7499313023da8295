/* A delayed assignment is made neither between two jumps that read one comparison, nor
   after an asm has changed its operand, nor after a write to a part of its result.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-tree-sink -fno-unroll-loops" } */
/* { dg-algorithms auto:gimple=off:post-ra=off } */
/* { dg-final { scan-remarks optimized {^delayed .* in three_way,} } auto:gimple=off:post-ra=off } */
#include "../harness.h"

OPAQUE word three_way(word a, word key, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    const word t = a ^ s, x = rarely[i] ? data[i] % 8 : 100;
    if (x == key)
      s += t * 3;
    else if (x < key)
      s ^= t >> 1;
    else
      s += i;
  }
  return s;
}

OPAQUE word changed(word a, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    const word t = a + 24;
    __asm__("{addq $5, %0|add %0, 5}" : "+r"(a) : : "cc");
    if (rarely[i])
      s = s * 3 + t;
  }
  return s + a;
}

OPAQUE word partial(word a, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    union {
      word whole;
      unsigned char low;
    } t = {a + s};
    t.low = i;
    if (rarely[i])
      s = s * 3 + t.whole;
  }
  return s;
}

word kernel(word a, word b, int n) {
  return three_way(a, b % 8, n) + changed(a, n) + partial(b, n);
}
