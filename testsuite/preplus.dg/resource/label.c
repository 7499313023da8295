/* GCC counts the insns that name a label, so such an insn stays, even if the label is
   part of a constant.  */
/* { dg-expect-on x86_64-* i?86-* } */
/* { dg-algorithms resource pde } */
/* { dg-options "-fno-tree-sink -fno-tree-pre -fno-tree-ccp -fno-pie -no-pie" } */
#include "../harness.h"

char *volatile place;

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++) {
    char *past = (char *)&&end + 4 + a; /* { dg-not-optimized ^sank pde } */
    word x = a * b; /* { dg-optimized ^sank pde } */
    if (rarely[i])
      place = past, b ^= x;
    b += i, a += 3;
  }
end:
  return b;
}
