// The operand changes before a call that may throw, and the handler rejoins the loop.
// The new product must reach it, though no code can go on the exception edge.
#include "../harness.h"

OPAQUE static void throw_if(bool condition) {
  if (condition)
    throw 1;
}

word kernel(word a, word b, int n) {
  word s = 0;
  for (int i = 0; i < n; i++) {
    try {
      if (rarely[i]) {
        a = s + 1;
        throw_if(i > 100 && b % 8 == 0);
      }
    } catch (int) {
      s++;
    }
    if (often[i])
      s = s * 3 ^ (a * b); // { dg-optimized {r\d+\*r} speculative }
  }
  return s;
}
