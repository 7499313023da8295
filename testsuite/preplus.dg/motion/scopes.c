/* An address inside a local must be taken inside its scope, or the local shares its
   stack slot with another that is live.  */
/* { dg-algorithms auto:effort=2 auto:effort=2:-fno-tree-pre:-fno-tree-loop-im } */
/* { dg-final { scan-stats kernel {.transformations >= 1} gimple-pre } auto:effort=2 gcc!=13 } */
#include "../harness.h"

OPAQUE void fill(word *p, word value) { *p = value; }
OPAQUE word get(const word *p) { return *p; }

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (often[i]) {
      word outer[16];
      word *p = outer + a % 16;
      fill(p, i);
      {
        word inner[16];
        fill(inner + a % 16, s);
        s += get(inner + a % 16);
      }
      s = s * 3 + get(p) + (b * 77 >> 3) / 5 / (word)13 % 1001;
    }
    if (rarely[i])
      b = s;
  }
  return s;
}
