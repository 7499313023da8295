/* More values are live than there are registers, and a rare path needs others.  */
/* { dg-options "-fno-unroll-loops -fno-tree-vectorize" } */
/* { dg-require-target x86_64-* } */
/* { dg-final { scan-remarks optimized {^(sank|hoisted) \[sp.*\]=\w+:} } auto:stress=1 } */
/* { dg-final { scan-remarks optimized {^(sank|hoisted) \w+=\[sp.*\]:} } auto:stress=1 } */
#include "../harness.h"

#define EACH(f) f(0) f(1) f(2) f(3) f(4) f(5) f(6) f(7) f(8) f(9) f(10) f(11) f(12) f(13)
#define DECLARE(k) word v##k = data[k] + b;
#define STEP(k) v##k = v##k * 3 + a;
#define GATHER(k) a ^= v##k;

OPAQUE word stir(word x) { return x * 5 + 1; }

word kernel(word a, word b, int n) {
  EACH(DECLARE)
  for (int i = 0; i < n; i++) {
    if (often[i]) {
      EACH(STEP)
    }
    if (half[i])
      a = stir(a + v3);
    if (rarely[i]) {
      b = stir(b);
      EACH(GATHER)
    }
  }
  EACH(GATHER)
  return a + b;
}
