/* Only calls made one time in ten make `append' need call-saved registers.  Newer
   compilers do without them by themselves.  */
/* { dg-require-target x86_64-* } */
/* { dg-final { scan-stats append {.winner == "cold-saves" and .predicted_gain > 50000} trial } auto gcc<15 } */
/* { dg-final { scan-remarks optimized {^candidate cold-saves wins without a trial} } auto:effort=0 } */
/* { dg-final { scan-assembler-times append {\tpushq} 0 } auto auto:effort=0 } */
/* { dg-final { same-as-stock } auto:limit=0 } */
#include "../harness.h"

OPAQUE void grow(word *p) { *p += 5; }

OPAQUE word append(word *p, word x, word y, int full) {
  const word sum = *p + x;
  const word product = x * y;
  if (full)
    grow(p);
  *p = sum ^ y;
  if (full)
    grow(p);
  return *p + product;
}

word kernel(word a, word b, int n) {
  for (int i = 0; i < n; i++)
    a = append(&data[i], a, b, !often[i]);
  return a;
}
