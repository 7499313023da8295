/* A load that cannot fault may be speculated, but must follow the rare call.  */
/* { dg-expect-on x86_64-* i?86-* } */
#include "../harness.h"

word global;

OPAQUE static void set_global(word value) { global = value; }

word kernel(word a, word b, int n) {
  word s = a + b;
  for (int i = 0; i < n; i++) {
    if (often[i])
      s = MIX(s, global); /* { dg-optimized {moved \[.*global} speculative } */
    if (rarely[i])
      set_global(s);
  }
  return s;
}
