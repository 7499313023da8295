/* A hot loop is entered by a computed goto, from handlers that change its operand.
   The best place for the product is that abnormal edge, which cannot be split.  GCC 16
   takes such a function for cold.  */
/* { dg-options "-fno-tree-pre -fno-tree-loop-optimize" } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  static void *const handler[] = {&&change, &&use, &&stop};
  word s = 0;
  int i = 0;
#define NEXT goto *handler[i == n ? 2 : rarely[i++]]
  NEXT;
change:
  a += s + 1;
  NEXT;
use:
  s = s * 3 + (a * b) + 1; /* { dg-missed {\*.*the edge that it needs} speculative gcc<16 } */
  if (i < n && i++ % 50 != 0)
    goto use;
  NEXT;
stop:
  return s;
}
