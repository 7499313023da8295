/* Two blocks of a loop divide, so the copy of the region would enter it at both.  The
   copy is extended to leave one entry, and the loop's counter must survive that.  */
/* { dg-expect-on x86_64-* aarch64-* } */
/* { dg-options "-fno-vpt -fno-code-hoisting -fno-tree-tail-merge" } */
/* { dg-final { scan-stats kernel {removed > 25000} } restructuring restructuring:-O3 } */
#include "../harness.h"

word kernel(word a, word b, int n) {
  const word d = b % 8 * 90;
  word s = 0;
  for (int i = 0; i < n; i++) {
    if (half[i]) {
      if (data[i] < d)
        s = s * 3 + a / d;
    } else if (data[i] + 1 < d) {
      s = s * 5 ^ a / d;
    }
    s ^= i;
  }
  return s;
}
