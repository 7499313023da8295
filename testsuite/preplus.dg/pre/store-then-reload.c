/* The load of the next p[0] is inserted just after this store to p[1], the same word.
   It has another base register, and the scheduler must still keep the two in order.  */
/* { dg-options "-fno-tree-pre -fno-tree-loop-optimize -fno-tree-dominator-opts" } */
/* { dg-options "-fno-tree-ch -fno-crossjumping -fno-unroll-loops" } */
/* { dg-algorithms all safe:-fschedule-insns } */
#include "../harness.h"

OPAQUE static word walk(word *p, word factor, int n) {
  word s = 1;
  for (int i = 0;; i++) {
    s = s * 3 + (p[0] * factor ^ p[0]); /* { dg-optimized {moved \[} safe } */
    if (i == n - 1)
      break;
    if (half[i]) {
      word *next = p + 1;
      __asm__("" : "+r"(next));
      p[1] = s = s * s * factor + 1;
      p = next;
    }
  }
  return s;
}

word kernel(word a, word b, int n) { return a + walk(data, b, n); }
