/* A delayed assignment meets a join by ways that changed its operand differently, and
   passes nothing that it could see or be seen by.  */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-tree-sink -fno-tree-pre -fno-unroll-loops -fno-tracer -fno-if-conversion -fno-ivopts -fno-tree-ter" } */
/* { dg-algorithms auto } */
/* { dg-final { scan-remarks optimized {^delayed .* in stepped,} } auto } */
#include "../harness.h"

OPAQUE word stepped(word a, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    const word t = a + 24;
    if (half[i])
      a += 3, data[0]++;
    else
      a += 7, data[1]++;
    if (rarely[i])
      data[2] += t;
    else if (rarely[n - 1 - i])
      data[3] ^= t;
    s += a;
  }
  return s;
}

OPAQUE word divided(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    const double q = (double)(long)a / (long)(b + i); /* { dg-not-optimized {^delayed r\d+=r\d+/} auto } */
    if (rarely[i])
      s += q;
    else if (rarely[n - 1 - i])
      s -= (long)q;
  }
  return s;
}

OPAQUE word past_asm(word a, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    const word t = a ^ s; /* { dg-not-optimized {^delayed r\d+=r\d+\^} auto } */
    __asm__("" : "+r"(data[4]));
    if (rarely[i])
      data[2] += t;
    else if (rarely[n - 1 - i])
      data[3] ^= t;
    s += i;
  }
  return s;
}

word kernel(word a, word b, int n) {
  return stepped(a, n) + divided(a, b, n) + past_asm(b, n) + data[2] + data[3];
}
