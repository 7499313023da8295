/* A chain that two rare paths read sinks to both, but its load stops above a store.  */
/* { dg-expect-since 12 } */
/* { dg-algorithms auto:effort=2 } */
/* { dg-final { scan-stats kernel {removed > 150000} gimple-sink } auto:effort=2:rtl=off } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    word x = data[i];
    word t = ((((x * a) ^ 0x5bd1) >> 3) - b) * x | 0x11; /* { dg-optimized {^sank .*gimple-sink} auto:effort=2:rtl=off } */
    if (rarely[i])
      data[a % N] = s += t;
    s += i;
    if (rarely[n - 1 - i])
      data[b % N] = s ^= t;
  }
  return s;
}
