/* Under its guard, each value has a range or an alignment that GCC's expander would use.
   Once it serves a reader outside the guard too, it has neither.  */
/* { dg-options "-fno-tree-pre -fno-code-hoisting -fno-tree-loop-im -fno-unswitch-loops" } */
/* { dg-options "-fno-move-loop-invariants -fno-unroll-loops" } */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { scan-remarks optimized {^moved .*: 2 deleted.*gimple-pre in range,} } auto:effort=2 } */
#include "../harness.h"

typedef word pair __attribute__((vector_size(2 * sizeof(word))));
typedef pair loose_pair __attribute__((aligned(sizeof(word))));

OPAQUE long range(int x, int n) {
  long s = 0;
  int i = 0;
  do
    if (often[i] && x >= 0 && x < 1000)
      s = s * 3 % 1001 + (x * 77 >> 3) / 5;
  while (++i < n);
  const int outside = (x * 77 >> 3) / 5;
  return s + outside + outside / 16;
}

/* Only the load on the aligned path may become an aligned one.  */
OPAQUE word alignment(word *p, int n) {
  pair s = {0, 1};
  for (int i = 0; i < n; i++) {
    if (often[i] && (word)p % sizeof(pair) == 0)
      s += (s >> 3) ^ (*(pair *)p << 2);
    else
      s ^= (s << 1) + (*(loose_pair *)p << 2);
    if (rarely[i])
      p = &data[s[0] % 8];
  }
  return s[0] + s[1];
}

word kernel(word a, word b, int n) {
  return range(rarely[b % N] ? -(int)a : (int)a % 1000, n) + alignment(data, n);
}
