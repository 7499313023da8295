/* A call may keep only a part of a register, as aarch64's do of v8 to v15 and x86's
   vzeroupper does of all.  No assignment is delayed past one, though here it would be
   needed less often beyond it.  */
/* { dg-options "-fno-tree-sink -fno-unroll-loops" } */
/* { dg-algorithms auto } */
#include "../harness.h"

OPAQUE void elsewhere(word s) { data[N] += s; }

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    const word t = a ^ s; /* { dg-not-optimized {^delayed} auto:gimple=off } */
    elsewhere(b);
    if (rarely[i])
      s = s * 3 + t;
    s += i;
  }
  return s;
}
