/* A function that keeps no register, and takes its arguments in those that others keep.
   It has constants to hoist, a cold call of each kind, and a tail call.  */
/* { dg-require-since 16 } */
/* { dg-require-target x86_64-* } */
/* { dg-options "-fno-move-loop-invariants" } */
/* { dg-algorithms all auto:effort=3 } */
/* { dg-final { check-stats "all is proved" {all(.[].functions[]; .proof // "proved" | . == "proved")} } auto } */
#include "../harness.h"

#define KEEPS_NONE OPAQUE __attribute__((preserve_none))

OPAQUE static word slowly(word s) { return s % 1000003; }

KEEPS_NONE static word mix(word p, word q, word r, word s, word t, word u) {
  return ((((p * 3 + q) * 5 + r) * 7 + s) * 11 + t) * 13 + u;
}

KEEPS_NONE static word step(word s, word a, word b, word c, word d, int i) {
  for (int k = 0; k < (i & 7); k++) {
    s = (s ^ data[k]) * 0x123456789abcdef1 + 0x0fedcba987654321;
    if (often[k])
      s += a * b;
  }
  if (rarely[i])
    a += slowly(s);
  if (!often[i])
    b += mix(d, c, b, a, s, i);
  return mix(a, s, d, b, i, c);
}

word kernel(word a, word b, int n) {
  word s = 0, t = b;
  for (int i = 0; i < n; i++) {
    s = (s ^ t) * 0x123456789abcdef1;
    if (often[i])
      s = step(s, a, b, t, a * b, i);
    t = t * b + s;
  }
  return s ^ t;
}
