/* Load motion: the store gives the next load its value, and only the call forces a
   reload.  */
/* { dg-expect-on x86_64-* i?86-* } */
/* { dg-options "-fno-tree-pre" } */
#include "../harness.h"

word counter;

OPAQUE static void reset(word value) { counter = value; }

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++) {
    const word old = counter; /* { dg-optimized {moved \[.*counter} safe } */
    counter = (old ^ a) + old * b;
    if (rarely[i])
      reset(i);
  }
  return counter;
}
