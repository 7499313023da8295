/* The operand changes just before a computed goto, and the handler that uses it is
   entered by no other edge.  The sum must stay out of the abnormal edges.  */
/* { dg-options "-fno-tree-pre -fno-tree-loop-im" } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  static void *const handler[] = {&&use, &&change, &&stop};
  word s = 0;
  int i = 0;
#define NEXT goto *handler[i == n ? 2 : rarely[i++]]
  NEXT;
use:
  s = s * 3 ^ (a * b); /* { dg-optimized {r\d+\*r.*1 deleted} speculative } */
  NEXT;
change:
  a = s + 1;
  NEXT;
stop:
  return s;
}
