/* Where GCC saves each register only on the paths that use it, the others must leave it
   alone: main has values in all of them.  */
/* { dg-options "-fno-move-loop-invariants" } */
/* { dg-algorithms all auto:effort=3 } */
/* { dg-final { check-stats "all is proved" {all(.[].functions[]; .proof // "proved" | . == "proved")} } auto } */
#include "../harness.h"

OPAQUE static word identity(word v) { return v; }

OPAQUE static word step(word s, word a, int i) {
  s = identity(s) + a;
  if (rarely[i]) {
    const word p = identity(s * 3), q = identity(s * 5), r = identity(s * 7);
    const word t = identity(p ^ q);
    return identity(t) * p + q * r + t * s;
  }
  for (int k = 0; k < (i & 7); k++)
    s = (s ^ data[k]) * 0x123456789abcdef1 + 0x0fedcba987654321;
  return s;
}

word kernel(word a, word b, int n) {
  word s = 0, t = b;
  for (int i = 0; i < n; i++) {
    s = step(s, a, i);
    t = t * b + s;
  }
  return s ^ t;
}
