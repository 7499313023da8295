/* A nested function jumps back into the loop, along an edge that RTL lacks.  */
/* { dg-final { scan-remarks missed "nothing moves in kernel: .*non-local goto" } safe } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  __label__ change;
  OPAQUE void leave_if(int condition) {
    if (condition)
      goto change;
  }
  word s = 0;
  for (int i = 0; i < n; i++) {
    leave_if(rarely[i]);
    if (often[i])
      s = s * 3 ^ (a * b);
    continue;
  change:
    a = s + 1;
  }
  return s;
}
