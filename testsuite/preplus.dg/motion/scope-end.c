/* Neither a load nor a store sinks past the end of its variable's scope, where the next
   variable takes the stack slot.  */
/* { dg-options "-fno-tree-sink -fno-tree-loop-im -fno-unroll-loops" } */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { scan-remarks optimized {^sank .*gimple-sink in kernel,} } auto:effort=2 } */
#include "../harness.h"

OPAQUE void fill(word *p, word value) {
  for (int i = 0; i < 16; i++)
    p[i] = value + i;
}

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    word late;
    {
      word first[16];
      fill(first, s);
      late = (first[b % 16] * 77 >> 3) / 5 / 13 % 1001;
    }
    {
      word second[16];
      for (int k = 0; k < 16; k += 2)
        second[k] = second[k + 1] = a + k;
      s += second[i % 16];
    }
    if (rarely[i])
      s = s * 3 + late;
  }
  return s;
}
