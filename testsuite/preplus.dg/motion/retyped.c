/* One address holds two types in turn.  A load of one must not serve the other, and a
   store of one must not sink past a store of the other.  */
/* With these flags, GCC's own PRE makes one load of b.y for both.  */
/* { dg-options "-fno-code-hoisting" } */
/* { dg-algorithms auto:effort=2 auto:effort=2:-fschedule-insns } */
/* { dg-final { scan-remarks optimized {gimple-pre in read_either,} } auto:effort=2 gcc<13 } */
#include <stdlib.h>

#include "../harness.h"

struct a {
  word x;
};
struct b {
  word y;
};

OPAQUE word read_either(void *p, void *same, int n) {
  word s = ((struct a *)p)->x = n;
  int is_a = 1;
  for (int i = 0; i < n; i++) {
    if (is_a)
      s = s * 3 + (((struct a *)p)->x * 77 >> 3) / 5;
    else
      s = s * 5 + (((struct b *)p)->y * 77 >> 3) / 5;
    if (rarely[i]) {
      is_a = s % 16 != 0;
      if (is_a)
        ((struct a *)same)->x = s;
      else
        ((struct b *)same)->y = s + 1;
    }
  }
  return s;
}

OPAQUE void write_both(int *p, float *same, int n) {
  for (int i = 0; i < n; i++) {
    *p = i;
    if (often[i])
      *same = i;
  }
}

word kernel(word a, word b, int n) {
  void *p = malloc(sizeof(word));
  word s = read_either(p, p, n);
  unsigned bits;
  write_both(p, p, n - a % 3);
  __builtin_memcpy(&bits, p, sizeof bits);
  free(p);
  return s + bits + b;
}
