// Each call changes the global, and may throw to a handler that rejoins the loop.  The
// global must be reloaded on that path, but no code can go on the exception edges.
// { dg-expect-on x86_64-* i?86-* }
#include "../harness.h"

word global;

OPAQUE static void set_global(word value) {
  global = value;
  if (value % 8 == 0)
    throw 1;
}

word kernel(word a, word b, int n) {
  word s = a;
  for (int i = 0; i < n; i++) {
    try {
      if (rarely[i]) {
        set_global(s + b);
        set_global(s >> 5);
      }
    } catch (int) {
      s++;
    }
    if (often[i])
      s = MIX(s, global) + i; // { dg-optimized {moved \[.*global} speculative }
  }
  return s;
}
