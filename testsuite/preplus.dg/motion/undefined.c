/* Speculation reads variables that were never set.  That must neither let GCC fold the
   paths that do set them, nor take an index out of its table, even on a target that keeps
   bytes extended in their registers.  */
/* { dg-require-target x86_64-* } */
/* { dg-algorithms auto:effort=2 auto:effort=2:-mtune-ctrl=promote_qi_regs } */
#include "../harness.h"

word table[256];

OPAQUE word look_up(word s, int known, int n) {
  unsigned char key;
  word scale;
  if (known)
    key = data[s % N], scale = s;
  for (int i = 0; i < n; i++)
    if (often[i] & known)
      s = s * 3 + (table[key] * scale >> 3) / 5; /* { dg-optimized {^moved .*gimple-pre} auto:effort=2 } */
  return s;
}

word kernel(word a, word b, int n) {
  table[a % 100] = b;
  return look_up(a, !rarely[b % N], n);
}
