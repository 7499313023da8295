/* A declared object can be read anywhere, so a rare call costs a reload on its own path.
   A pointer is no longer known to be good after one.  */
/* { dg-algorithms auto:effort=2 } */
#include "../harness.h"

word scale = 5, table[256];

OPAQUE void change(word s) {
  scale = s;
  table[s % 256] = s;
}

OPAQUE word declared(word s, unsigned char key, int n) {
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 + (scale * 77 >> 3) / 5; /* { dg-optimized {^moved .*gimple-pre} auto:effort=2 } */
    if (half[i])
      s ^= (table[key] * 91 >> 2) / 7; /* { dg-optimized {^moved .*gimple-pre} auto:effort=2 } */
    if (rarely[i])
      change(s);
  }
  return s;
}

OPAQUE word pointed_to(word *p, int n) {
  word s = *p;
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = s * 3 + (scale * 77 >> 3) / 5 + MIX(i, *p); /* { dg-missed {^\*p.* it may trap} auto:effort=2 } */
    if (rarely[i])
      change(s);
  }
  return s;
}

word kernel(word a, word b, int n) { return declared(a, b, n) + pointed_to(&scale, n); }
