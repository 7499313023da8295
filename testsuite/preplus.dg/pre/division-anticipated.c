/* A division may trap, yet moves where every path goes on to execute it.  */
/* { dg-options "-fno-tree-pre -fno-vpt" } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    s = s * 3 ^ (a / b); /* { dg-optimized {moved udiv} safe } */
    if (rarely[i])
      a = s;
  }
  return s;
}
