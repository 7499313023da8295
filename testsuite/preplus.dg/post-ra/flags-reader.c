/* The xor, which clobbers the flags, and the setcc, which reads them, are both dead
   on the hot path.  They must not sink in that order.  */
/* { dg-options "-fno-tree-sink" } */
/* { dg-final { scan-stats compare {.evaluations_before > 0} early-post-ra } auto } */
#include <stdlib.h>

volatile long mixed;
volatile _Bool less;

__attribute__((noipa)) long compare(int *p, long a, long b, long x, long y) {
  x ^= y;
  *p = 0;
  const _Bool is_less = a < b;
  if (a == b)
    return 0;
  mixed = x;
  less = is_less;
  return 1;
}

int main(void) {
  int zero;
  for (long i = 0; i < 100000; i++) {
    const int rare = i % 1000 == 999;
    less = rare;
    compare(&zero, 1, 1 + rare, i, 3);
    if (less != rare)
      abort();
  }
  return 0;
}
