/* A function is not copied into itself, nor into one that setjmp can enter again.  */
/* { dg-algorithms auto } */
#include "../harness.h"
#include "stir.h"

#include <setjmp.h>

word descend(word a, word b, int depth) {
  STIR;
  return depth == 0 ? a : a ^ 3 / (descend(b, a, depth - 1) | 1); /* { dg-not-optimized inlined auto } */
}

word kernel(word a, word b, int n) {
  static jmp_buf again;
  static word sum;
  if (setjmp(again))
    return sum;
  for (int i = 0; i < n; i++)
    sum += descend(a, data[i] + b, i & 1); /* { dg-missed {stays: it or its caller is left alone} auto } */
  longjmp(again, 1);
}
